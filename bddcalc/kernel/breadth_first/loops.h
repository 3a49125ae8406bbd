/* The loops of Algorithms S and R that vectors speed up; loops.pxd says what each does.
 *
 * A key or a node is two halves in 64 bits: (f, g) or (lo, hi), the first in the low half. No loop branches on its
 * data, and each keeps its scattered reads apart from its arithmetic, so that the compiler can vectorize the latter.
 */
#ifndef BDDCALC_LOOPS_H
#define BDDCALC_LOOPS_H
#include <string.h>
#include "vectors.h"

#define BDD_LOW 0xFFFFFFFFull
#define BDD_ALONE 0x80000000u
enum { BDD_NEAR = 2, BDD_FAR, BDD_FORKED, BDD_FIRST_ONLY, BDD_SECOND_ONLY };
enum { BDD_REDUNDANT, BDD_NEW, BDD_DOUBTFUL };

typedef struct {
    const uint64_t *nodes;
    const uint64_t *outlooks;
    uint32_t start, next, shared, hi_mask, shift, mask, matters;
} BddSide;

typedef struct {
    BddSide sides[3];
    uint32_t outcomes, undecided, first_true, second_true;
} BddCut;

typedef struct {
    uint64_t *keys, *distinct, *follower_keys;
    uint32_t *slots, *distinct_slots, *follower_slots, *places, *leaders;
    size_t found, followers;
} BddElection;

BDD_LOOP(bdd_hash, (const uint64_t *__restrict keys, size_t count, int blur, int bits, uint32_t *__restrict hashes),
         (keys, count, blur, bits, hashes)) {
    const uint32_t *halves = (const uint32_t *)keys;
    for (size_t i = 0; i < count; i++)
        hashes[i] = ((halves[2 * i] >> blur) * 0x9E3779B1u + (halves[2 * i + 1] >> blur) * 0x6A09E667u) >> (32 - bits);
}

BDD_LOOP(bdd_count_from, (uint32_t first, size_t count, uint32_t *numbers), (first, count, numbers)) {
    for (size_t i = 0; i < count; i++) numbers[i] = first++;
}

/* Not memcpy, which gcc turns into a slow string instruction when it knows that the length is short. */
BDD_LOOP(bdd_copy_entries,
         (const uint64_t *keys, const uint32_t *slots, size_t count, uint64_t *new_keys, uint32_t *new_slots),
         (keys, slots, count, new_keys, new_slots)) {
    size_t i = 0;
    for (; i + 16 <= count; i += 16) {
        memcpy(new_keys + i, keys + i, 16 * sizeof *keys);
        memcpy(new_slots + i, slots + i, 16 * sizeof *slots);
    }
    for (; i < count; i++) new_keys[i] = keys[i], new_slots[i] = slots[i];
}

BDD_INLINE uint32_t bdd_kind_of(BddCut cut, uint32_t f, uint32_t g) {
    uint32_t outcome = cut.outcomes >> (8 * (f < 2 ? f : 2) + 2 * (g < 2 ? g : 2)) & 3;
    return outcome + (outcome >> 1 & (f < cut.sides[0].next) & (g < cut.sides[1].next));
}

/* Without nodes on this tier, any readable array will do: bdd_branches ignores it. */
BDD_INLINE const uint64_t *bdd_fetch(const uint64_t *nodes, const uint64_t *keys, int half, size_t count,
                                     uint64_t *__restrict fetched) {
    if (!nodes) return keys;
    for (size_t i = 0; i < count; i++) fetched[i] = nodes[((const volatile uint32_t *)keys)[2 * i + half]];
    return fetched;
}

BDD_INLINE uint64_t bdd_branches(uint64_t own, int64_t node, int64_t start, uint64_t hi_mask) {
    uint64_t skipped = node | (node & hi_mask) << 32;
    return node >= start ? own : skipped;
}

BDD_LOOP(bdd_branch_out,
         (const BddCut *at, const uint64_t *keys, size_t count, uint64_t *__restrict children, uint32_t *__restrict kinds),
         (at, keys, count, children, kinds)) {
    BddCut cut = *at;
    uint64_t f_room[512], g_room[512];
    const uint64_t *f_own = bdd_fetch(cut.sides[0].nodes, keys, 0, count, f_room);
    const uint64_t *g_own = bdd_fetch(cut.sides[1].nodes, keys, 1, count, g_room);
    for (size_t i = 0; i < count; i++) {
        uint64_t f = bdd_branches(f_own[i], keys[i] & BDD_LOW, cut.sides[0].start, cut.sides[0].hi_mask);
        uint64_t g = bdd_branches(g_own[i], keys[i] >> 32, cut.sides[1].start, cut.sides[1].hi_mask);
        children[2 * i] = (f & BDD_LOW) | g << 32;
        children[2 * i + 1] = f >> 32 | (g & ~BDD_LOW);
    }
    const uint32_t *halves = (const uint32_t *)children;
    for (size_t i = 0; i < 2 * count; i++) kinds[i] = bdd_kind_of(cut, halves[2 * i], halves[2 * i + 1]);
}

BDD_LOOP(bdd_branch_out_three,
         (const BddCut *at, const uint64_t *keys, size_t count, uint64_t *__restrict children, uint32_t *__restrict kinds),
         (at, keys, count, children, kinds)) {
    BddCut cut = *at;
    uint64_t nodes[256], room[256], branches[3][256];
    for (int k = 0; k < 3; k++) {
        BddSide side = cut.sides[k];
        for (size_t i = 0; i < count; i++) nodes[i] = keys[i] >> side.shift & side.mask;
        const uint64_t *own = bdd_fetch(side.nodes, nodes, 0, count, room);
        for (size_t i = 0; i < count; i++) branches[k][i] = bdd_branches(own[i], nodes[i], side.start, BDD_LOW);
    }
    const uint32_t *fs = (uint32_t *)branches[0], *gs = (uint32_t *)branches[1], *hs = (uint32_t *)branches[2];
    for (size_t i = 0; i < 2 * count; i++) {
        uint32_t f = fs[i], g = gs[i], h = hs[i], c = 9 * (f < 2 ? f : 2) + 3 * (g < 2 ? g : 2) + (h < 2 ? h : 2);
        f &= -(cut.sides[0].matters >> c & 1);
        g &= -(cut.sides[1].matters >> c & 1);
        h &= -(cut.sides[2].matters >> c & 1);
        children[i] = f | (uint64_t)g << cut.sides[1].shift | (uint64_t)h << cut.sides[2].shift;
        uint32_t request = BDD_NEAR + ((f < cut.sides[0].next) & (g < cut.sides[1].next) & (h < cut.sides[2].next));
        uint32_t first = cut.first_true >> c & 1, second = cut.second_true >> c & 1;
        kinds[i] = cut.undecided >> c & 1 ? request : first == second ? first : BDD_FIRST_ONLY + second;
    }
}

BDD_LOOP(bdd_look_ahead,
         (const BddCut *at, const uint64_t *keys, size_t count, uint32_t *__restrict kinds, size_t *dead_ends),
         (at, keys, count, kinds, dead_ends)) {
    BddSide f = at->sides[0], g = at->sides[1];
    const volatile uint32_t *one_by_one = (const uint32_t *)keys;
    const uint32_t *halves = (const uint32_t *)keys;
    uint64_t common[1024];
    uint32_t found = 0;
    for (size_t i = 0; i < count; i++) common[i] = f.outlooks[one_by_one[2 * i]] & g.outlooks[one_by_one[2 * i + 1]];
    for (size_t i = 0; i < count; i++) {
        uint32_t is_dead = (common[i] == 0) & (halves[2 * i] >= f.shared) & (halves[2 * i + 1] >= g.shared);
        found += is_dead & (kinds[i] != 0);
        kinds[i] &= is_dead - 1;
    }
    *dead_ends += found;
}

BDD_LOOP(bdd_pass_on,
         (const uint64_t *children, const uint32_t *both, size_t count, uint64_t decisive, uint64_t *__restrict keys,
          uint32_t *__restrict kinds),
         (children, both, count, decisive, keys, kinds)) {
    for (size_t i = 0; i < count; i++) {
        uint64_t lo = ((const uint64_t *)both)[i] & BDD_LOW, hi = ((const uint64_t *)both)[i] >> 32;
        uint64_t only_hi = -(uint64_t)((lo == 1 - decisive) | (hi == decisive));
        uint64_t only_lo = -(uint64_t)((hi == 1 - decisive) | (lo == decisive)) & ~only_hi;
        uint64_t forked = ~(only_hi | only_lo);
        keys[i] = (children[2 * i + 1] & only_hi) | (children[2 * i] & only_lo) | (keys[i] & forked);
        kinds[i] = (uint32_t)((hi & only_hi) | (lo & only_lo) | (BDD_FORKED & forked));
    }
}

BDD_LOOP(bdd_copy_top,
         (const BddCut *at, const uint64_t *last, size_t count, uint32_t mirror, uint32_t g, uint64_t *__restrict nodes,
          uint32_t *__restrict links, uint32_t *waiting),
         (at, last, count, mirror, g, nodes, links, waiting)) {
    BddCut cut = *at;
    uint32_t undecided = 0;
    for (size_t i = 0; i < count; i++) nodes[i] = *(last - i);
    for (size_t i = 0; i < 2 * count; i++) {
        uint32_t f = ((const uint32_t *)nodes)[i], outcome = bdd_kind_of(cut, f, g);
        links[i] = f >= cut.sides[0].start ? (mirror - f) | BDD_ALONE : outcome < 2 ? outcome | BDD_ALONE : BDD_NEAR;
        undecided += links[i] == BDD_NEAR;
    }
    *waiting = undecided;
}

BDD_LOOP(bdd_quantify_sinks, (uint32_t *pairs, size_t count, uint32_t decisive, uint32_t *dropped),
         (pairs, count, decisive, dropped)) {
    uint32_t lost = 0;
    for (size_t i = 0; i < count; i++) {
        uint32_t lo = pairs[2 * i], hi = pairs[2 * i + 1], plain_lo = lo & ~BDD_ALONE, plain_hi = hi & ~BDD_ALONE;
        uint32_t only_hi = (plain_lo == 1 - decisive) | (plain_hi == decisive);
        uint32_t only_lo = (plain_hi == 1 - decisive) | (plain_lo == decisive);
        lost |= (plain_lo | plain_hi) & -(uint32_t)((plain_lo == decisive) | (plain_hi == decisive));
        pairs[2 * i] = only_hi ? hi : lo;
        pairs[2 * i + 1] = only_lo & ~only_hi ? lo : hi;
    }
    *dropped = lost > 1;
}

BDD_LOOP(bdd_sort_out,
         (const uint32_t *pairs, size_t count, uint32_t mark, uint32_t lo_mask, uint32_t *__restrict keys,
          uint32_t *__restrict kinds, uint32_t *__restrict ids),
         (pairs, count, mark, lo_mask, keys, kinds, ids)) {
    for (size_t i = 0; i < count; i++) {
        uint32_t lo = pairs[2 * i] & ~mark, hi = pairs[2 * i + 1] & ~mark;
        uint32_t is_new = ((pairs[2 * i] | pairs[2 * i + 1]) & mark) >> 31;
        keys[2 * i] = ids[i] = lo;
        keys[2 * i + 1] = hi;
        kinds[i] = hi == (lo & lo_mask) ? BDD_REDUNDANT : BDD_DOUBTFUL - is_new;
    }
}

/* Compilers do not vectorize the choosing of entries, so these two loops are written out for AVX-512. */
#if BDD_HAS_VECTORS
BDD_FOR_AVX512 __mmask16 bdd_first_lanes(size_t count) { return count < 16 ? (1u << count) - 1 : 0xFFFF; }

/* Compressing straight into memory is slow on Zen 4, and so is the form that zeroes the other lanes. */
BDD_FOR_AVX512 void bdd_keep_words(__m512i words, __mmask16 lanes, uint32_t *kept) {
    _mm512_storeu_si512(kept, _mm512_mask_compress_epi32(words, lanes, words));
}

BDD_FOR_AVX512 size_t bdd_keep(const uint64_t *keys, const uint32_t *slots, __mmask16 lanes, uint64_t *kept_keys,
                               uint32_t *kept_slots) {
    __m512i first = _mm512_loadu_si512(keys), second = _mm512_loadu_si512(keys + 8);
    bdd_keep_words(_mm512_loadu_si512(slots), lanes, kept_slots);
    _mm512_storeu_si512(kept_keys, _mm512_mask_compress_epi64(first, (__mmask8)lanes, first));
    kept_keys += __builtin_popcount(lanes & 0xFF);
    _mm512_storeu_si512(kept_keys, _mm512_mask_compress_epi64(second, (__mmask8)(lanes >> 8), second));
    return __builtin_popcount(lanes);
}

BDD_FOR_AVX512 size_t bdd_select_avx512(const uint64_t *keys, const uint32_t *slots, const uint32_t *kinds, size_t count,
                                        uint32_t kind, uint64_t *chosen_keys, uint32_t *chosen_slots) {
    size_t chosen = 0;
    for (size_t i = 0; i < count; i += 16) {
        __mmask16 inside = bdd_first_lanes(count - i);
        __m512i these = _mm512_maskz_loadu_epi32(inside, kinds + i);
        __mmask16 match = _mm512_mask_cmpeq_epi32_mask(inside, these, _mm512_set1_epi32((int)kind));
        chosen += bdd_keep(keys + i, slots + i, match, chosen_keys + chosen, chosen_slots + chosen);
    }
    return chosen;
}

BDD_FOR_AVX512 void bdd_elect_avx512(BddElection *election, size_t count) {
    BddElection e = *election;
    const __m512i lanes = _mm512_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
    for (size_t i = 0; i < count; i += 16) {
        __mmask16 inside = bdd_first_lanes(count - i);
        __m512i leaders = _mm512_loadu_si512(e.places + i), own = _mm512_add_epi32(lanes, _mm512_set1_epi32((int)i));
        __mmask16 leads = _mm512_mask_cmpeq_epi32_mask(inside, leaders, own), follows = inside & ~leads;
        __m512i places = _mm512_add_epi32(lanes, _mm512_set1_epi32((int)e.found));
        _mm512_storeu_si512(e.places + i, _mm512_mask_expand_epi32(leaders, leads, places));
        bdd_keep_words(leaders, follows, e.leaders + e.followers);
        e.found += bdd_keep(e.keys + i, e.slots + i, leads, e.distinct + e.found, e.distinct_slots + e.found);
        e.followers +=
            bdd_keep(e.keys + i, e.slots + i, follows, e.follower_keys + e.followers, e.follower_slots + e.followers);
    }
    *election = e;
}
#endif

static inline void bdd_elect(int vectors, BddElection *election, size_t count) {
#if BDD_HAS_VECTORS
    if (vectors == BDD_AVX512) {
        bdd_elect_avx512(election, count);
        return;
    }
#endif
    BddElection e = *election;
    for (size_t i = 0; i < count; i++) {
        uint32_t leader = e.places[i];
        e.distinct[e.found] = e.follower_keys[e.followers] = e.keys[i];
        e.distinct_slots[e.found] = e.follower_slots[e.followers] = e.slots[i];
        e.leaders[e.followers] = leader;
        e.places[i] = (uint32_t)e.found;
        e.found += leader == i;
        e.followers += leader != i;
    }
    *election = e;
}

static inline size_t bdd_select(int vectors, const uint64_t *keys, const uint32_t *slots, const uint32_t *kinds,
                                size_t count, uint32_t kind, uint64_t *chosen_keys, uint32_t *chosen_slots) {
#if BDD_HAS_VECTORS
    if (vectors == BDD_AVX512) return bdd_select_avx512(keys, slots, kinds, count, kind, chosen_keys, chosen_slots);
#endif
    size_t chosen = 0;
    for (size_t i = 0; i < count; i++) {
        chosen_keys[chosen] = keys[i];
        chosen_slots[chosen] = slots[i];
        chosen += kinds[i] == kind;
    }
    return chosen;
}

BDD_LOOP(bdd_list_kinds, (const uint32_t *kinds, size_t count, uint32_t *present), (kinds, count, present)) {
    uint32_t found = 0;
    for (size_t i = 0; i < count; i++) found |= 1u << kinds[i];
    *present = found;
}
#endif
