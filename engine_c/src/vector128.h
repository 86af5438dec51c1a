/* 128-bit vectors for the portable paths. The compiler turns them into SSE2 on x86-64, NEON on ARM, and plain words
 * elsewhere. An operation that C's operators cannot express in one instruction is spelt out for the first two. */
#ifndef PD_VECTOR128_H
#define PD_VECTOR128_H

#include <stdint.h>

#if defined(__SSE2__)
#include <emmintrin.h>
#elif defined(__aarch64__)
#include <arm_neon.h>
#endif

typedef int16_t pd_i16x8 __attribute__((vector_size(16)));
typedef uint16_t pd_u16x8 __attribute__((vector_size(16)));
typedef int32_t pd_i32x4 __attribute__((vector_size(16)));
typedef uint64_t pd_u64x2 __attribute__((vector_size(16)));
typedef float pd_f32x4 __attribute__((vector_size(16)));

#ifdef __clang__
#define PD_SHUFFLE(type, a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#else
#define PD_SHUFFLE(type, a, b, ...) __builtin_shuffle(a, b, (type){__VA_ARGS__})
#endif

/* The first halves of two vectors, or their second halves, with their lanes in turn. */
static inline pd_i16x8 pd_zip_low(pd_i16x8 a, pd_i16x8 b) { return PD_SHUFFLE(pd_i16x8, a, b, 0, 8, 1, 9, 2, 10, 3, 11); }
static inline pd_i16x8 pd_zip_high(pd_i16x8 a, pd_i16x8 b) { return PD_SHUFFLE(pd_i16x8, a, b, 4, 12, 5, 13, 6, 14, 7, 15); }

static inline pd_i16x8 pd_larger_i16(pd_i16x8 a, pd_i16x8 b) {
#if defined(__SSE2__)
    return (pd_i16x8)_mm_max_epi16((__m128i)a, (__m128i)b);
#elif defined(__aarch64__)
    return (pd_i16x8)vmaxq_s16((int16x8_t)a, (int16x8_t)b);
#else
    return a ^ ((a ^ b) & (b > a));
#endif
}

static inline pd_i16x8 pd_smaller_i16(pd_i16x8 a, pd_i16x8 b) {
#if defined(__SSE2__)
    return (pd_i16x8)_mm_min_epi16((__m128i)a, (__m128i)b);
#elif defined(__aarch64__)
    return (pd_i16x8)vminq_s16((int16x8_t)a, (int16x8_t)b);
#else
    return a ^ ((a ^ b) & (b < a));
#endif
}

/* a > b ? a : b. NEON's own maximum treats a negative zero otherwise, and results must have the same bits everywhere. */
static inline pd_f32x4 pd_larger_f32(pd_f32x4 a, pd_f32x4 b) {
#if defined(__SSE2__)
    return _mm_max_ps(a, b);
#else
    return (pd_f32x4)(((a > b) & (pd_i32x4)a) | (~(a > b) & (pd_i32x4)b));
#endif
}

/* The set bits of each four-bit group, in that group. */
static inline pd_u16x8 pd_count_in_nibbles(pd_u16x8 bits) {
    bits -= bits >> 1 & 0x5555;
    return (bits & 0x3333) + (bits >> 2 & 0x3333);
}

/* The set bits of each lane, of which there must be at most 15. */
static inline pd_i16x8 pd_count_bits_i16(pd_i16x8 bits) {
#if defined(__aarch64__)
    return (pd_i16x8)vpaddlq_u8(vcntq_u8((uint8x16_t)bits));
#else
    pd_u16x8 adder = {0x1111, 0x1111, 0x1111, 0x1111, 0x1111, 0x1111, 0x1111, 0x1111};
#if defined(__SSE2__)
    __asm__("" : "+x"(adder)); /* the compiler would otherwise replace one multiplication by four shifts and additions */
#endif
    return (pd_i16x8)(pd_count_in_nibbles((pd_u16x8)bits) * adder >> 12);
#endif
}

#endif
