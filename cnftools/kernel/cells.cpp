#include "cells.hpp"

#include <algorithm>
#include <utility>

namespace kernel {

namespace {
constexpr Word nothing_open = ~Word(0);
constexpr int item_bits = 31;
}  // namespace

Cells::Cells(const Problem &source)
    : problem(source), cells(source.item_of.size()), cell_place(cells.size()),
      live_place(source.options(), unlimited) {
    int first = 0;
    for (const Item &item : problem.items) {
        sets.push_back({first, 0, item.lower, item.limits() ? item.upper : unlimited});
        first += item.uses;
        open_clauses += item.lower > 0 && !item.limits();
    }
    for (int entry = 0; entry < int(cells.size()); ++entry) {
        Set &set = sets[problem.item_of[entry]];
        cells[cell_place[entry] = set.first + set.size++] = entry;
    }
    for (int option = 0; option < problem.options(); ++option) {
        if (problem.length(option) == 0) continue;
        live_place[option] = live_count++;
        live.push_back(option);
    }
    while (problem.primaries >> block_bits >> block_bits > 1) ++block_bits;
    block_best.resize((std::size_t(problem.primaries) >> block_bits) + 1);
    stale.assign((sets.size() >> block_bits) + 1, 1);
}

void Cells::exclude(int option) {
    int last = live[--live_count];
    live[live_place[last] = live_place[option]] = last;
    live[live_place[option] = live_count] = option;
    for (int entry = problem.start[option], end = problem.start[option + 1]; entry < end; ++entry) {
        int item = problem.item_of[entry];
        Set &set = sets[item];
        if (!set.awake()) continue;
        int place = set.first + --set.size, moved = cells[place];
        cells[cell_place[moved] = cell_place[entry]] = moved;
        cells[cell_place[entry] = place] = entry;
        touch(item);
    }
    work += 8 + 4 * problem.length(option);
}

void Cells::restore(int live_before) {
    while (live_count < live_before) {
        int option = live[live_count++];
        for (int entry = problem.start[option], end = problem.start[option + 1]; entry < end;
             ++entry) {
            int item = problem.item_of[entry];
            sets[item].size += sets[item].awake();
            touch(item);
        }
    }
}

void Cells::tally(int option, int change) {
    int opened = 0;
    for (int entry = problem.start[option], end = problem.start[option + 1]; entry < end; ++entry) {
        int item = problem.item_of[entry];
        Set &set = sets[item];
        opened += (set.room > unlimited / 2) * ((set.need + change > 0) - (set.need > 0));
        set.need += change;
        set.room += change;
        touch(item);
    }
    open_clauses += opened;
}

void Cells::choose(int option) {
    exclude(option);
    tally(option, -1);
    for (int entry = problem.start[option], end = problem.start[option + 1]; entry < end; ++entry) {
        const Set &set = sets[problem.item_of[entry]];
        if (set.room != 0) continue;
        // The item has just filled up and fallen asleep, so its cells hold still for this loop.
        int colour = problem.colour_of[entry];
        for (int place = set.first; place < set.first + set.size; ++place) {
            int rival = cells[place];
            bool agrees = colour && problem.colour_of[rival] == colour;
            if (!agrees && is_live(problem.option_of[rival])) exclude(problem.option_of[rival]);
        }
    }
    work += 20 + 4 * problem.length(option);
}

void Cells::unchoose(int option, int live_before) {
    restore(live_before - 1);
    tally(option, +1);
    restore(live_before);
}

// The smallest of (rank, ways, item), packed into a word. Forced moves ignore the rank.
Word Cells::best_in(std::size_t block) {
    Word best = nothing_open;
    int begin = int(block << block_bits);
    int end = std::min(problem.primaries, begin + (1 << block_bits));
    for (int item = begin; item < end; ++item) {
        Word branches = Word(std::max(ways(item), 0));
        Word rank = branches > 1 ? problem.items[item].rank : first_rank;
        Word score = (rank << item_bits | branches) << item_bits | Word(item);
        best = std::min(best, score | (is_open(item) ? 0 : nothing_open));
    }
    work += end - begin;
    return best;
}

Branch Cells::pick() {
    Word best = nothing_open;
    for (std::size_t block = 0; block < block_best.size(); ++block) {
        if (stale[block]) block_best[block] = best_in(block);
        stale[block] = 0;
        best = std::min(best, block_best[block]);
    }
    work += 10 + double(block_best.size());
    // With nothing open, a live option may be taken or left.
    if (best == nothing_open) return {-1, live_count ? 2 : 1};
    int item = int(best & ((Word(1) << item_bits) - 1));
    return {item, std::max(ways(item), 0)};
}

// Lowest number first, so small problems list in the user's order; a long set is only sampled.
int Cells::first_option(int item) const {
    constexpr int sample = 32;
    if (item < 0) return *std::min_element(live.data(), live.data() + std::min(live_count, sample));
    const int *first = cells.data() + sets[item].first;
    return problem.option_of[*std::min_element(first, first + std::min(sets[item].size, sample))];
}

Count Cells::product() {
    Count total;
    total.add(1);
    Word pending = 1;
    for (int place = 0; place < live_count; ++place) {
        int entry = problem.start[live[place]], end = problem.start[live[place] + 1];
        while (entry < end && !problem.items[problem.item_of[entry]].limits()) ++entry;
        Word factor = 2;
        if (entry < end) {
            int item = problem.item_of[entry];
            bool speaks_for_item = cells[sets[item].first] == entry && !problem.items[item].hidden;
            factor = speaks_for_item ? Word(ways(item)) : 1;
        }
        pending *= factor;
        if (pending >> 32) total.multiply(std::exchange(pending, 1));
    }
    total.multiply(pending);
    work += 4.0 * live_count;
    return total;
}

}  // namespace kernel
