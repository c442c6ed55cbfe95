// What the examples use to check their own results.

#ifndef CHECK_H
#define CHECK_H

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "bcoca.h"

#define CHECK(condition) check((condition), #condition, __FILE__, __LINE__)
#define TRY(call) CHECK((call) == BCOCA_STATUS_OK)

static inline void check(bool holds, const char *condition, const char *file, int line) {
    if (!holds) {
        fprintf(stderr, "%s:%d: not true: %s\n", file, line, condition);
        fprintf(stderr, "last error: %s\n", bcoca_last_error());
        exit(EXIT_FAILURE);
    }
}

static inline bool is_near(double found, double expected) {
    return fabs(found - expected) < 1e-6;
}

static inline bool reads(bcoca_chars chars, const char *expected) {
    return chars.length == strlen(expected) && memcmp(chars.data, expected, chars.length) == 0;
}

// The bars and spaces of Code 39's start character, "A" and stop character, with the gaps between
// them (as Zint 2.16 has them), at a ratio of 3: one character for each module.
static const char LETTER_A[] = "#...#.###.###.#" "." "###.#.#...#.###" "." "#...#.###.###.#";

// Whether a row of a bitmap holds LETTER_A from pel `left` on, and no other ink.
static inline bool row_is_letter_a(const uint8_t *row, int width, int left, int module_pels) {
    int right = left + module_pels * (int)strlen(LETTER_A);
    for (int x = 0; x < width; x++) {
        bool is_bar = x >= left && x < right && LETTER_A[(x - left) / module_pels] == '#';
        bool is_ink = (row[x / 8] & (0x80 >> x % 8)) != 0;
        if (is_ink != is_bar) {
            return false;
        }
    }
    return true;
}

#endif
