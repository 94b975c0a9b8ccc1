// A cover as the search sees it: read-only, and shared by every thread.
//
// An entry is one use of an item by an option. Option o owns the entries
// start[o] .. start[o + 1]. An option that can never be chosen (it has no primary item, or
// uses an item whose upper bound is 0) owns none, so no other file has to think about it.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

namespace kernel {

using Word = std::uint64_t;
using Ints = std::vector<int>;

// Where an item waits in the queue for branching, unless it forces a move.
enum Rank : int { first_rank, clause_rank, variable_rank };

struct Item {
    int lower = 0, upper = 0;
    int uses = 0;
    Rank rank = first_rank;
    bool coloured = false;
    bool hidden = false;  // its choice does not tell two solutions apart

    bool exact() const { return lower == 1 && upper == 1; }
    bool limits() const { return upper < uses; }  // it can rule an option out
};

struct Problem {
    Problem(std::vector<Item> all_items, int primary_count, const std::int64_t *offsets,
            int option_count, const int *entry_items, const int *entry_colours);

    int options() const { return int(start.size()) - 1; }
    int length(int option) const { return start[option + 1] - start[option]; }
    bool uses(int option, int item) const {
        return std::count(&item_of[0] + start[option], &item_of[0] + start[option + 1], item) > 0;
    }

    std::vector<Item> items;
    int primaries;
    Ints start, item_of, option_of;
    Ints colour_of;  // 0, or a number of its own for each pair of an item and a colour
    int colours = 0;

    bool anchored = true;   // every option has an exact item
    bool pairwise = true;   // "some option for each open item, no two that clash" says it all
    bool separable = true;  // no option has two items that limit it

  private:
    void classify();
};

}  // namespace kernel
