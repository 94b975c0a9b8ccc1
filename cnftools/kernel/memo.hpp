// Counts of subproblems, in a hash table of bounded size (the idea of Nishino's DXZ).
//
// A slot holds the effort that the count took (0 in an empty slot), the whole key, and the whole
// count, so a hit is never wrong. A key lives in one bucket of a few slots; in a full bucket the
// cheapest count gives way. The table doubles while it may, and its slots widen with the counts.
#pragma once

#include "count.hpp"

namespace kernel {

class Memo {
  public:
    Memo(std::size_t key_size, std::size_t most_bytes) : key_words(key_size), bytes(most_bytes) {}

    // On a hit, adds the count to `total` and returns the effort saved; otherwise returns 0.
    double recall(const Word *key, Count &total);
    void store(const Word *key, const Count &count, double effort);

  private:
    std::size_t slot_words() const { return 1 + key_words + count_words; }
    Word *bucket(const Word *key);
    Word *claim(const Word *key);
    bool fits(std::size_t bucket_count, std::size_t count_size) const;
    void rebuild(std::size_t bucket_count, std::size_t count_size);

    std::size_t key_words, bytes;
    std::size_t count_words = 1, buckets = 0, filled = 0;
    std::vector<Word> table;
};

}  // namespace kernel
