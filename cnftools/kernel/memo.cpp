#include "memo.hpp"

#include <algorithm>
#include <cmath>

namespace kernel {

namespace {
constexpr std::size_t bucket_slots = 4;

// Efforts span hundreds of orders of magnitude, so slots keep their logarithm.
Word pack_effort(double effort) { return Word(std::ilogb(std::clamp(effort, 2.0, 1e300))); }
}  // namespace

Word *Memo::bucket(const Word *key) {
    Word hash = 0;
    for (std::size_t i = 0; i < key_words; ++i) {
        hash = (hash ^ key[i]) * 0x9e3779b97f4a7c15;
        hash ^= hash >> 32;
    }
    hash *= 0x9e3779b97f4a7c15;
    return &table[std::size_t((unsigned __int128)hash * buckets >> 64) * bucket_slots *
                  slot_words()];
}

double Memo::recall(const Word *key, Count &total) {
    if (buckets == 0) return 0;
    const Word *slot = bucket(key);
    for (std::size_t i = 0; i < bucket_slots && slot[0]; ++i, slot += slot_words()) {
        if (!std::equal(key, key + key_words, slot + 1)) continue;
        total.add(count_words, [&](std::size_t word) { return slot[1 + key_words + word]; });
        return std::ldexp(1.4, int(slot[0]));
    }
    return 0;
}

Word *Memo::claim(const Word *key) {
    Word *slot = bucket(key), *cheapest = slot;
    for (std::size_t i = 0; i < bucket_slots; ++i, slot += slot_words())
        if (slot[0] < cheapest[0]) cheapest = slot;
    filled += cheapest[0] == 0;
    return cheapest;
}

void Memo::store(const Word *key, const Count &count, double effort) {
    std::size_t count_size = std::max(count_words, count.words()), wanted = buckets;
    if (count_size > count_words) count_size += count_size / 4;
    if (2 * filled >= buckets * bucket_slots) wanted = std::max<std::size_t>(16, 2 * buckets);
    while (wanted && !fits(wanted, count_size)) wanted /= 2;
    if (wanted == 0) return;
    if (wanted != buckets || count_size != count_words) rebuild(wanted, count_size);
    Word *slot = claim(key);
    slot[0] = pack_effort(effort);
    std::copy_n(key, key_words, slot + 1);
    for (std::size_t i = 0; i < count_words; ++i) slot[1 + key_words + i] = count.word(i);
}

// Half of the memory is left for the old table, which stands beside the new one in a rebuild.
bool Memo::fits(std::size_t bucket_count, std::size_t count_size) const {
    return bucket_count * bucket_slots * (1 + key_words + count_size) * sizeof(Word) <= bytes / 2;
}

void Memo::rebuild(std::size_t bucket_count, std::size_t count_size) {
    std::vector<Word> old = std::move(table);
    std::size_t old_words = slot_words();
    buckets = bucket_count, count_words = count_size, filled = 0;
    table.assign(buckets * bucket_slots * slot_words(), 0);
    for (std::size_t at = 0; at < old.size(); at += old_words)
        if (old[at]) std::copy_n(&old[at], old_words, claim(&old[at + 1]));
}

}  // namespace kernel
