// What a transform does with a bar code object: processes it, walks its marks, reports its
// exceptions and draws it on a page. The program is both C99 and C++11.

#include "check.h"

static const uint8_t CODE_39[] = {
    0x00, 0x00, 0x27, 0x10, 0x27, 0x10, // 10,000 L-units in ten inches, so a unit is a mil
    0xFF, 0xFF, 0xFF, 0xFF, 0x00, 0x00, // default extents, no desired width
    0x01, 0x01, 0xFF, 0xFF, 0x07,       // Code 39 without a check character; default font and color
    10,   0x00, 250,  1,    0x00, 3,    // 10 mil modules, 250 high, wide to narrow 3:1
};

// Flags, X, Y and EBCDIC data.
static const uint8_t UPPER_CASE_A[] = {0x00, 0x00, 100, 0x00, 200, 0xC1};
static const uint8_t LOWER_CASE_A[] = {0x00, 0x00, 100, 0x00, 200, 0x81};

typedef struct {
    int bars, lines, contours;
    double ink_width;
} tally;

static int32_t take_segment(void *context, bcoca_segment_kind kind, const bcoca_point *points) {
    if (kind == BCOCA_SEGMENT_KIND_MOVE) {
        CHECK(points[0].y > 200 + 250); // the HRI is below the bars
        ((tally *)context)->contours++;
    }
    return 0;
}

static int32_t take_mark(void *context, const bcoca_mark *mark) {
    tally *seen = (tally *)context;
    CHECK(bcoca_color_rgb(mark->color) == 0x000000);
    if (mark->rectangle) {
        seen->bars++;
        seen->ink_width += mark->rectangle->width;
        return 0;
    }
    if (mark->text) {
        CHECK(reads(mark->text->chars, "A") && mark->text->font == BCOCA_FONT_OCR_A);
        seen->lines++;
    }
    return bcoca_outline_trace(mark->outline, take_segment, seen);
}

static void inspect(const bcoca_symbol *symbol) {
    bcoca_bytes data = bcoca_symbol_data(symbol);
    CHECK(data.length == 1 && data.data[0] == 'A' && reads(bcoca_symbol_hri(symbol), "A"));

    bcoca_rect bounds = bcoca_symbol_bounds(symbol);
    CHECK(is_near(bounds.x, 100) && is_near(bounds.y, 200));
    CHECK(is_near(bounds.width, 470) && is_near(bounds.height, 250));

    tally seen = {0, 0, 0, 0.0};
    TRY(bcoca_symbol_marks(symbol, take_mark, &seen));
    // Each of the three characters has three narrow bars and two wide ones.
    CHECK(seen.bars == 15 && is_near(seen.ink_width, 3 * (3 * 10 + 2 * 30)));
    CHECK(seen.lines == 1 && seen.contours == 2); // an A has a hole
}

static void draw(const bcoca_device *device, const bcoca_object *object) {
    enum { WIDTH = 600, HEIGHT = 600, STRIDE = WIDTH / 8 };
    static uint8_t page[HEIGHT * STRIDE];
    bcoca_bitmap *bitmap = bcoca_bitmap_new(device, page, sizeof page, WIDTH, HEIGHT, STRIDE);
    TRY(bcoca_bitmap_draw_object(bitmap, object, NULL, 0));
    bcoca_bitmap_free(bitmap);

    // At 300 dpi the bars start at (0.6, 1.2) inches, and are 75 pels high with 3 to a module.
    for (int y = 0; y < HEIGHT; y++) {
        CHECK(row_is_letter_a(&page[y * STRIDE], WIDTH, 180, 3) == (y >= 360 && y < 360 + 75));
    }
}

static void process_in_one_call(const bcoca_device *device, bcoca_processor *processor,
                                bcoca_object *object) {
    bcoca_environment *environment = bcoca_environment_new();
    TRY(bcoca_environment_set_page(environment, 0.5, 1.0, 0, 2.0, 2.0));
    bcoca_bytes bsa = {UPPER_CASE_A, sizeof UPPER_CASE_A};
    TRY(bcoca_processor_process(processor, CODE_39, sizeof CODE_39, &bsa, 1, environment, object));
    bcoca_environment_free(environment);

    CHECK(reads(bcoca_object_symbology(object), "code39"));
    CHECK(bcoca_object_symbol_count(object) == 1 && bcoca_object_exception_count(object) == 0);
    bcoca_transform to_page = bcoca_object_page_transform(object);
    CHECK(is_near(to_page.a, 0.001) && is_near(to_page.e, 0.5) && is_near(to_page.f, 1.0));
    inspect(bcoca_object_symbol(object, 0));
    draw(device, object);
}

static void process_symbol_by_symbol(bcoca_processor *processor, bcoca_object *object) {
    const bcoca_symbol *symbol;
    TRY(bcoca_processor_begin(processor, CODE_39, sizeof CODE_39, NULL, object));
    TRY(bcoca_processor_develop(processor, UPPER_CASE_A, sizeof UPPER_CASE_A, object, &symbol));
    inspect(symbol);

    // Code 39 has no lower case. The call succeeds, and the object has an exception.
    TRY(bcoca_processor_develop(processor, LOWER_CASE_A, sizeof LOWER_CASE_A, object, &symbol));
    CHECK(symbol == NULL && bcoca_object_is_terminated(object));
    bcoca_exception *exception = bcoca_object_exception(object, 0);
    CHECK(exception != NULL && exception->code == 0x2100 && exception->ipds_id == 0x082100);
    CHECK(exception->symbol == 1 && exception->offset == 5 && exception->terminates);
    printf("EC-%04X %s\n", (unsigned)exception->code, exception->message);
    bcoca_exception_free(exception);
}

int main(void) {
    bcoca_device *device = bcoca_device_new(BCOCA_SUBSET_BCD2);
    TRY(bcoca_device_set_resolution(device, 300));
    CHECK(bcoca_device_set_feature(device, 99, true) == BCOCA_STATUS_INVALID_ARGUMENT);
    CHECK(strstr(bcoca_last_error(), "99") != NULL);

    bcoca_processor *processor = bcoca_processor_new(device);
    bcoca_object *object = bcoca_object_new();
    process_in_one_call(device, processor, object);
    process_symbol_by_symbol(processor, object);

    bcoca_object_free(object);
    bcoca_processor_free(processor);
    bcoca_device_free(device);
    printf("bcoca %s: the transform's results are right\n", bcoca_version());
    return EXIT_SUCCESS;
}
