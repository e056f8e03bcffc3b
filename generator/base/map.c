#include "base/map.h"

#include <stdlib.h>

#include "base/bits.h"
#include "base/message.h"

struct MapEntry {
    uint64_t key;
    int value;
    bool taken;
};

static struct MapEntry *find(const Map *map, uint64_t key) {
    size_t at = (size_t)hash_mix(0, key) & (map->size - 1);
    while (map->entries[at].taken && map->entries[at].key != key)
        at = (at + 1) & (map->size - 1);
    return &map->entries[at];
}

static void grow(Map *map) {
    Map old = *map;
    map->size = old.size ? 2 * old.size : 64;
    map->entries = calloc(map->size, sizeof *map->entries);
    if (!map->entries)
        fail("out of memory; try a smaller size");
    for (size_t i = 0; i < old.size; i++)
        if (old.entries[i].taken)
            *find(map, old.entries[i].key) = old.entries[i];
    free(old.entries);
}

int *map_slot(Map *map, uint64_t key) {
    if (2 * map->count >= map->size)
        grow(map);
    struct MapEntry *entry = find(map, key);
    if (!entry->taken) {
        *entry = (struct MapEntry){key, MAP_ABSENT, true};
        map->count++;
    }
    return &entry->value;
}

void map_free(Map *map) {
    free(map->entries);
    *map = (Map){0};
}
