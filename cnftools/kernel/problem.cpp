#include "problem.hpp"

#include <algorithm>
#include <unordered_map>

namespace kernel {

Problem::Problem(std::vector<Item> all_items, int primary_count, const std::int64_t *offsets,
                 int option_count, const int *entry_items, const int *entry_colours)
    : items(std::move(all_items)), primaries(primary_count), start{0} {
    std::unordered_map<Word, int> colour_numbers;
    for (int option = 0; option < option_count; ++option) {
        const int *begin = entry_items + offsets[option], *end = entry_items + offsets[option + 1];
        bool usable = std::any_of(begin, end, [&](int item) { return item < primaries; }) &&
                      std::all_of(begin, end, [&](int item) { return items[item].upper > 0; });
        for (const int *entry = begin; usable && entry != end; ++entry) {
            int colour = entry_colours ? entry_colours[entry - entry_items] : 0;
            if (colour) {
                Word pair = Word(*entry) << 32 | Word(colour);
                colour = colour_numbers.try_emplace(pair, colours + 1).first->second;
                colours = int(colour_numbers.size());
                items[*entry].coloured = true;
            }
            ++items[*entry].uses;
            item_of.push_back(*entry);
            option_of.push_back(option);
            colour_of.push_back(colour);
        }
        start.push_back(int(item_of.size()));
    }
    classify();
}

void Problem::classify() {
    for (int option = 0; option < options(); ++option) {
        int exact = 0, limiting = 0;
        for (int entry = start[option]; entry < start[option + 1]; ++entry) {
            exact += items[item_of[entry]].exact();
            limiting += items[item_of[entry]].limits();
        }
        anchored &= exact > 0 || length(option) == 0;
        separable &= limiting <= 1;
    }
    pairwise = anchored;
    bool projected = false;
    for (const Item &item : items) {
        bool idle = item.lower == 0 && !item.limits();
        pairwise &= !item.hidden && (item.upper == 1 || idle);
        separable &= !item.limits() || (item.upper == 1 && !item.coloured);
        projected |= item.hidden;
    }
    // In a formula, clauses guide the search and variables follow. Under a projection the
    // shown variables must all be settled first, so that no two leaves agree on them.
    for (Item &item : items) {
        if (projected ? item.hidden : separable)
            item.rank = item.limits() ? variable_rank : clause_rank;
    }
}

}  // namespace kernel
