# The loops of loops.h. Each takes `vectors`, the width that it may use, and gives the same results with any.
from bddcalc.kernel.runtime.intrinsics cimport u32, u64

cdef extern from "../breadth_first/loops.h" nogil:
    enum:
        AVX512 "BDD_AVX512"
        # The kind of a request, unless it is the sink 0 or 1: on the next tier, on a lower one, or in need of a template.
        NEAR "BDD_NEAR"
        FAR "BDD_FAR"
        FORKED "BDD_FORKED"
        # A meld of three has two results, and so two more sinks, where only one of them is true.
        FIRST_ONLY "BDD_FIRST_ONLY"
        SECOND_ONLY "BDD_SECOND_ONLY"
        # The kind of a node that the rule keeps: certainly unlike all others, or to be merged.
        NEW "BDD_NEW"
        DOUBTFUL "BDD_DOUBTFUL"

    const u32 ALONE "BDD_ALONE"

    # One operand on one tier of a meld.
    ctypedef struct Side "BddSide":
        const u64* nodes  # NULL if it has none on this tier
        const u64* outlooks  # by node, or NULL: see lookahead.py
        u32 start, next, shared  # its first node on this tier or above; on the next; on the next that both operands use
        u32 hi_mask  # leaves the HI branch of a node that skips the tier
        u32 shift, mask  # its place in a key
        u32 matters  # the cases of three in which a result depends on it

    ctypedef struct Cut "BddCut":
        Side[3] sides
        u32 outcomes  # of two operands, two bits for each 4 * min(f, 2) + min(g, 2): a sink, or NEAR
        u32 undecided, first_true, second_true  # of three, a bit for each case 9 * min(f, 2) + 3 * min(g, 2) + min(h, 2)

    # Entries that are being sorted into leaders, whose keys differ, and followers.
    ctypedef struct Election "BddElection":
        u64* keys
        u32* slots
        u32* places  # before, the index of each entry's leader; after, each leader's place in `distinct`
        u64* distinct
        u32* distinct_slots
        size_t found
        u64* follower_keys
        u32* follower_slots
        u32* leaders  # of the followers
        size_t followers

    int widest_vectors "bdd_widest_vectors"()
    # Hashes of 1 to 32 bits, which ignore the last `blur` bits of each half.
    void hash_keys "bdd_hash"(int vectors, const u64* keys, size_t count, int blur, int bits, u32* hashes)
    void count_from "bdd_count_from"(int vectors, u32 first, size_t count, u32* numbers)
    void copy_entries "bdd_copy_entries"(int vectors, const u64* keys, const u32* slots, size_t count, u64* new_keys, u32* new_slots)
    # The two requests of each of at most 512 templates (eq. 38).
    void branch_out "bdd_branch_out"(int vectors, const Cut* cut, const u64* keys, size_t count, u64* children, u32* kinds)
    # The same for at most 256 templates of three BDDs. An operand that no longer matters becomes the sink 0.
    void branch_out_three "bdd_branch_out_three"(
        int vectors, const Cut* cut, const u64* keys, size_t count, u64* children, u32* kinds
    )
    # Turn into the sink 0 each of at most 1,024 requests whose outlooks are of the same levels, and disjoint.
    void look_ahead "bdd_look_ahead"(
        int vectors, const Cut* cut, const u64* keys, size_t count, u32* kinds, size_t* dead_ends
    )
    # On a quantified tier, a request with a sink for a branch becomes that sink if it is decisive, or else its other branch.
    void pass_on "bdd_pass_on"(
        int vectors, const u64* children, const u32* both, size_t count, u64 decisive, u64* keys, u32* kinds
    )
    # Copy nodes from `last` downwards, and link each branch: to template `mirror` - branch, to a sink, or NEAR if waiting.
    void copy_top "bdd_copy_top"(
        int vectors, const Cut* cut, const u64* last, size_t count, u32 mirror, u32 g, u64* nodes, u32* links, u32* waiting
    )
    # As `pass_on`, coming up: both branches become the one that counts. `dropped` tells whether a node lost a parent.
    void quantify_sinks "bdd_quantify_sinks"(int vectors, u32* pairs, size_t count, u32 decisive, u32* dropped)
    # A pair is NEW if either branch has the mark. Its key is without marks, and its id is LO for the time being.
    void sort_out "bdd_sort_out"(
        int vectors, const u32* pairs, size_t count, u32 mark, u32 lo_mask, u32* keys, u32* kinds, u32* ids
    )
    # Copy the entries of one kind, and count them. All arrays but `kinds` need 16 spare places.
    size_t select "bdd_select"(
        int vectors, const u64* keys, const u32* slots, const u32* kinds, size_t count, u32 kind, u64* chosen_keys, u32* chosen_slots
    )
    # Add each entry to the leaders or to the followers.
    void elect "bdd_elect"(int vectors, Election* election, size_t count)
    # A bit for each kind that occurs.
    void list_kinds "bdd_list_kinds"(int vectors, const u32* kinds, size_t count, u32* present)
