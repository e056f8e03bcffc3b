/* A hash table from 64-bit keys to integers. A zeroed Map is empty. It lives outside the pool. */
#ifndef AMQFT_BASE_MAP_H
#define AMQFT_BASE_MAP_H

#include <stddef.h>
#include <stdint.h>

enum { MAP_ABSENT = -1 };

typedef struct {
    struct MapEntry *entries;
    size_t size, count;
} Map;

/* Where the key's integer is kept, until the next call. A new key holds MAP_ABSENT, and the
   caller replaces that. */
int *map_slot(Map *map, uint64_t key);

void map_free(Map *map);

#endif
