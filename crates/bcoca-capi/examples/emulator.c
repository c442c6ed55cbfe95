// What an IPDS emulator does: feeds the host's bytes to a receiver, supplies the text position,
// sends the replies and prints the pages. The program is both C99 and C++11.

#include "check.h"

#define TEXT_AND_BAR_CODE_PAGE(id, character)                                                    \
    0x00, 9, 0xD6, 0xAF, 0x00, 0, 0, 0, id,             /* Begin Page */                         \
    0x00, 7, 0xD6, 0x2D, 0x00, 0xC8, 0x89,              /* Write Text "Hi" */                    \
    0x00, 43, 0xD6, 0x80, 0x00,                         /* Write Bar Code Control */             \
    0x00, 11, 0xAC, 0x6B, 0, 0, 0, 0, 0, 0, 0x60,       /*   at the text position */             \
    0x00, 27, 0xA6, 0xEB, 0, 0, 0x27, 0x10, 0x27, 0x10, /*   in mils */                          \
    0xFF, 0xFF, 0xFF, 0xFF, 0, 0, 0x01, 0x01,           /*   Code 39 */                          \
    0xFF, 0xFF, 0x07, 10, 0, 250, 1, 0, 3,              /*   10 mil modules, 250 high, 3:1 */    \
    0x00, 11, 0xD6, 0x81, 0x00,                         /* Write Bar Code */                     \
    0x80, 0, 100, 0, 200, character,                    /*   without HRI, at (100, 200) */       \
    0x00, 5, 0xD6, 0x5D, 0x00,                          /* End */                                \
    0x00, 5, 0xD6, 0xBF, 0x80                           /* End Page, with a reply required */

static const uint8_t FROM_HOST[] = {
    0x00, 5, 0xD6, 0xE4, 0x80,                      // Sense Type and Model, with a reply required
    0x00, 48, 0xD6, 0xCF, 0x00,                     // Logical Page Descriptor
    0, 0, 0x27, 0x10, 0x27, 0x10,                   //   in mils
    0, 0, 0x07, 0xD0, 0, 0, 0x07, 0xD0,             //   2 by 2 inches
    0, 0, 0, 0, 0, 0, 0, 0, 0, 0,                   //   reserved, and flags
    0x00, 0x00, 0x2D, 0x00, 0, 0, 0, 0,             //   text at 0 and 90 degrees from the corner
    0xFF, 0xFF, 0xFF, 0xFF, 0, 0, 0xFF, 0xFF,       //   default margin, adjustment and increment
    0xFF, 0xFF, 0xFF,                               //   default font and color
    TEXT_AND_BAR_CODE_PAGE(1, 0xC1),                // "A"
    TEXT_AND_BAR_CODE_PAGE(2, 0x81),                // "a", which Code 39 lacks
};

enum { WRITE_TEXT = 0xD62D };
// In an Acknowledge Reply without a correlation ID, with eighteen bytes of counters.
enum { TYPE_AT = 5, SPECIAL_DATA_AT = 24 };

typedef struct {
    bcoca_device *device;
    bcoca_receiver *receiver;
    int acks, nacks, good_pages, faulty_pages;
} printer;

static void print(printer *self, const bcoca_page *page) {
    enum { WIDTH = 600, HEIGHT = 600, STRIDE = WIDTH / 8 };
    uint8_t *sheet = (uint8_t *)calloc(HEIGHT, STRIDE);
    bcoca_bitmap *bitmap =
        bcoca_bitmap_new(self->device, sheet, HEIGHT * STRIDE, WIDTH, HEIGHT, STRIDE);
    TRY(bcoca_bitmap_draw_page(bitmap, page));
    // At 300 dpi the bars start at (0.6, 1.2) inches, and are 75 pels high with 3 to a module.
    for (int y = 0; y < HEIGHT; y++) {
        CHECK(row_is_letter_a(&sheet[y * STRIDE], WIDTH, 180, 3) == (y >= 360 && y < 360 + 75));
    }
    bcoca_bitmap_free(bitmap);
    free(sheet);
}

static void take_page(printer *self, const bcoca_page *page) {
    CHECK(is_near(bcoca_page_width(page), 2.0) && is_near(bcoca_page_height(page), 2.0));
    CHECK(bcoca_page_placed_count(page) == 1 && bcoca_page_fault(page, 0) == NULL);
    const bcoca_placed *placed = bcoca_page_placed(page, 0);
    size_t symbols = bcoca_object_symbol_count(bcoca_placed_object(placed));
    bcoca_exception *exception = bcoca_placed_exception(placed, 0);
    if (exception) {
        CHECK(bcoca_page_number(page) == 2 && symbols == 0 && exception->code == 0x2100);
        CHECK(FROM_HOST[exception->offset] == 0x81);
        printf("EC-%04X %s; %s\n", (unsigned)exception->code, exception->message, exception->action);
        self->faulty_pages++;
    } else {
        CHECK(bcoca_page_number(page) == 1 && symbols == 1);
        print(self, page);
        self->good_pages++;
    }
    bcoca_exception_free(exception);
}

static void take_event(printer *self, const bcoca_event *event) {
    const uint8_t *bytes = event->bytes.data;
    switch (event->kind) {
    case BCOCA_EVENT_KIND_COMMAND:
    case BCOCA_EVENT_KIND_INCLUDED:
        if (event->code == WRITE_TEXT) {
            // A real emulator sets the text in its fonts, and so knows where it ends.
            CHECK(event->bytes.length == 2 && bytes[0] == 0xC8);
            TRY(bcoca_receiver_set_text_position(self->receiver, 500, 1000));
        }
        break;
    case BCOCA_EVENT_KIND_PAGE:
    case BCOCA_EVENT_KIND_DISCARDED:
        take_page(self, event->page);
        break;
    case BCOCA_EVENT_KIND_ACK: // a real emulator sends both kinds of reply to the host
        CHECK(bytes[TYPE_AT] == (self->acks == 0 ? 0x41 : 0x40));
        self->acks++;
        break;
    case BCOCA_EVENT_KIND_NACK: {
        const uint8_t *sense = &bytes[SPECIAL_DATA_AT];
        CHECK(bytes[TYPE_AT] == 0xC0 && event->bytes.length == SPECIAL_DATA_AT + 24);
        CHECK(sense[0] == 0x08 && sense[1] == 0x21 && sense[19] == 0x00);
        self->nacks++;
        break;
    }
    default:
        break;
    }
}

static void take_events(printer *self) {
    for (;;) {
        const bcoca_event *event;
        TRY(bcoca_receiver_next_event(self->receiver, &event));
        if (!event) {
            return;
        }
        take_event(self, event);
    }
}

// What a print server sends first on a TCP connection, and the printer's answer.
static void open_connection(printer *self) {
    static const uint8_t OPEN[] = {0, 0, 0, 16, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 2};
    const bcoca_event *event;
    TRY(bcoca_receiver_over_tcp(self->receiver));
    TRY(bcoca_receiver_feed(self->receiver, OPEN, sizeof OPEN));
    TRY(bcoca_receiver_next_event(self->receiver, &event));
    CHECK(event->kind == BCOCA_EVENT_KIND_ACK && event->bytes.length == 16);
    CHECK(event->bytes.data[7] == 2 && bcoca_receiver_is_waiting(self->receiver));
}

int main(void) {
    printer self = {bcoca_device_new(BCOCA_SUBSET_FULL), NULL, 0, 0, 0, 0};
    TRY(bcoca_device_set_resolution(self.device, 300));
    self.receiver = bcoca_receiver_new(self.device);

    // The transport may cut the stream anywhere.
    for (size_t sent = 0; sent < sizeof FROM_HOST; sent += 7) {
        size_t left = sizeof FROM_HOST - sent;
        TRY(bcoca_receiver_feed(self.receiver, &FROM_HOST[sent], left < 7 ? left : 7));
        take_events(&self);
    }
    CHECK(self.acks == 2 && self.nacks == 1 && self.good_pages == 1 && self.faulty_pages == 1);
    CHECK(bcoca_receiver_counters(self.receiver).stacked.pages == 2);
    open_connection(&self);

    bcoca_receiver_free(self.receiver);
    bcoca_device_free(self.device);
    printf("bcoca %s: the emulator's results are right\n", bcoca_version());
    return EXIT_SUCCESS;
}
