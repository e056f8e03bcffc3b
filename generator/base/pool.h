/* All memory comes zeroed from one pool, and goes back in one go. Running out is fatal. */
#ifndef AMQFT_BASE_POOL_H
#define AMQFT_BASE_POOL_H

#include <stddef.h>
#include <string.h>

#include "base/message.h"

#define NEW(type, count) ((type *)pool_allocate((size_t)(count), sizeof(type)))
/* A struct with the given fields, which outlives the function that makes it. */
#define KEPT(type, ...) ((type *)memcpy(NEW(type, 1), &(type){__VA_ARGS__}, sizeof(type)))
/* The same for a copy of one that exists. */
#define COPY_OF(type, original) ((type *)memcpy(NEW(type, 1), (original), sizeof(type)))
#define COUNT_OF(array) ((int)(sizeof(array) / sizeof((array)[0])))

/* Adds a zeroed element to an array that starts as NULL and 0, and yields its address.
   The array may move. */
#define APPEND(array, count) \
    ((array) = pool_reserve((array), (size_t)(count) + 1, sizeof *(array)), &(array)[(count)++])

void *pool_allocate(size_t count, size_t size) __attribute__((returns_nonnull));

/* Makes room for `count` elements in a block, or in a new one if `block` is NULL. */
void *pool_reserve(void *block, size_t count, size_t size) __attribute__((returns_nonnull));

/* Returns one block early. Only large ones are worth it. NULL is allowed. */
void pool_free(void *block);

/* pool_release() frees every block that was first allocated after its mark was taken. */
typedef unsigned long long PoolMark;
PoolMark pool_mark(void);
void pool_release(PoolMark mark);

/* Exempts a block from pool_release(), for good. Returns the block. */
void *pool_keep(void *block);

/* For memory from malloc() and its kin: returns it, or fails as the pool does if it is NULL. */
void *pool_granted(void *memory) __attribute__((returns_nonnull));

/* As sprintf, into the pool. */
char *pool_format(const char *format, ...) PRINTF_LIKE(1, 2);

#endif
