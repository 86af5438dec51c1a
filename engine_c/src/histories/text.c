#include "histories/text.h"

#include <string.h>

enum { MILLIONTHS = 1000000, LONGEST_CURRENCY = 8 };
static const int64_t LARGEST_AMOUNT = 10000000000; /* so that all the amounts of a hand add up within 64 bits */

static bool is_blank(char letter) { return letter == ' ' || letter == '\t'; }
static bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }
static char lower(char letter) { return letter >= 'A' && letter <= 'Z' ? (char)(letter + 'a' - 'A') : letter; }
static bool is_letter(char letter) { return lower(letter) >= 'a' && lower(letter) <= 'z'; }

pd_cursor pd_next_line(pd_cursor *text) {
    const char *newline = memchr(text->at, '\n', (size_t)(text->end - text->at));
    pd_cursor line = {text->at, newline ? newline : text->end};
    text->at = newline ? newline + 1 : text->end;
    while (line.at < line.end && is_blank(*line.at)) line.at++;
    while (line.at < line.end && is_blank(line.end[-1])) line.end--;
    return line;
}

bool pd_accept_words(pd_cursor *text, const char *words) {
    const char *at = text->at;
    for (; *words; words++, at++)
        if (at == text->end || lower(*at) != *words) return false;
    text->at = at;
    return true;
}

const char *pd_find_words(pd_cursor text, const char *words) {
    for (const char *at = text.at; at < text.end; at++)
        if (pd_accept_words(&(pd_cursor){at, text.end}, words)) return at;
    return NULL;
}

const char *pd_find_last_words(pd_cursor text, const char *words) {
    for (const char *after = text.end; after > text.at; after--)
        if (pd_accept_words(&(pd_cursor){after - 1, text.end}, words)) return after - 1;
    return NULL;
}

static int digits_at(const char *at, const char *end) {
    int count = 0;
    while (at + count < end && is_digit(at[count])) count++;
    return count;
}

/* Three digits follow a thousands separator, or in India two and another separator. Otherwise a comma is decimal. */
static bool separates_thousands(const char *at, const char *end) {
    int digits = *at == ',' ? digits_at(at + 1, end) : 0;
    return digits == 3 || (digits == 2 && at + 3 < end && at[3] == ',');
}

bool pd_read_amount(pd_cursor text, int64_t *amount) {
    const char *at = text.at;
    for (; at < text.end && !is_digit(*at); at++)
        if (*at == '-' || *at == ',' || (*at == '.' && (at == text.at || !is_letter(at[-1])))) return false;
    if (at == text.end || at - text.at > LONGEST_CURRENCY) return false;
    int64_t whole = 0;
    for (; at < text.end && (is_digit(*at) || separates_thousands(at, text.end)); at++)
        if (is_digit(*at) && (whole = whole * 10 + (*at - '0')) >= LARGEST_AMOUNT) return false;
    *amount = whole * MILLIONTHS;
    if (at + 1 < text.end && (*at == '.' || *at == ',') && is_digit(at[1])) {
        int64_t place = MILLIONTHS;
        for (at++; at < text.end && is_digit(*at); at++) {
            /* The seventh decimal rounds the sixth, which removes noise such as 0.29999999999999993. */
            if (place == 1) *amount += *at >= '5';
            *amount += (*at - '0') * (place /= 10);
        }
    }
    if (text.end - at > LONGEST_CURRENCY) return false;
    for (; at < text.end; at++) /* only a currency's symbol may follow */
        if (!is_blank(*at) && *at != '$' && (unsigned char)*at < 0x80) return false;
    return true;
}

bool pd_read_card(pd_cursor *text, char *card) {
    if (text->end - text->at < 2) return false;
    char rank = pd_accept_words(text, "10") ? 't' : lower(*text->at++);
    char suit = text->at < text->end ? lower(*text->at++) : '?';
    card[0] = is_letter(rank) ? (char)(rank - 'a' + 'A') : rank;
    card[1] = suit;
    return memchr("23456789tjqka", rank, 13) && memchr("cdhs", suit, 4);
}

bool pd_read_bracketed_cards(pd_cursor text, int count, char *cards) {
    char found[2 * 5];
    int size = 0;
    while (text.at < text.end && *text.at != '(') {
        if (is_blank(*text.at) || *text.at == '[' || *text.at == ']') {
            text.at++;
            continue;
        }
        if (size == 2 * count || !pd_read_card(&text, found + size)) return false;
        size += 2;
    }
    if (size == 2 * count) memcpy(cards, found, (size_t)size);
    return size == 2 * count;
}
