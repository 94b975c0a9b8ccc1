// Dancing cells (Knuth, after Solnon): what is left of the problem, held in sparse sets.
//
// The live options are the first `live_count` of `live`; the others follow, most recently
// hidden first, so that array is also the trail. In the same way the live entries of an item
// are the first `size` of its cells. Undoing a removal only has to grow the size again.
//
// An item is open while it needs more options. It is asleep once it is neither open nor able
// to rule out another option; its set is then left as it stands, and is right again when it
// wakes, because every change is undone in reverse order.
#pragma once

#include "count.hpp"

namespace kernel {

// An item to branch on (-1 if none is open) and the number of branches (0 at a dead end).
struct Branch {
    int item, ways;
};

class Cells {
  public:
    explicit Cells(const Problem &problem);

    void choose(int option);
    void unchoose(int option, int live_before);
    void exclude(int option);
    void restore(int live_before);

    Branch pick();
    int ways(int item) const { return sets[item].size - sets[item].need + 1; }
    int first_option(int item) const;  // of the item, or of the whole problem for -1
    bool is_live(int option) const { return live_place[option] < live_count; }
    bool is_open(int item) const { return sets[item].need > 0; }

    // Whether the live options fall into groups that do not interact, and if so the count.
    bool falls_apart() const { return problem.separable && open_clauses == 0; }
    Count product();

    Ints live;
    int live_count = 0;
    double work = 0;  // roughly nanoseconds, but counted, so that runs repeat

  private:
    struct Set {
        int first, size;
        int need, room;  // how many more options it must have, and may have
        bool awake() const { return need > 0 || (room > 0 && room < unlimited / 2); }
    };
    static constexpr int unlimited = 2147483647;

    void tally(int option, int change);
    void touch(int item) { stale[item >> block_bits] = 1; }
    Word best_in(std::size_t block);

    const Problem &problem;
    std::vector<Set> sets;
    Ints cells, cell_place, live_place;
    int open_clauses = 0;  // open items that limit nothing

    // The best item of each block of about sqrt(items), so that a pick rescans only what changed.
    int block_bits = 4;
    std::vector<Word> block_best;
    Ints stale;
};

}  // namespace kernel
