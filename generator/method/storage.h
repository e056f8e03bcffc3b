/* The layouts of a convolution's kernel and a filter's state. Each method takes the cells that it
   needs, and keeps its points there in the order and the form in which its vectors use them. */
#ifndef AMQFT_METHOD_STORAGE_H
#define AMQFT_METHOD_STORAGE_H

#include "method/response.h"

typedef enum {
    PACKED_REAL,
    PACKED_APART,    /* the real parts of a row, then its imaginary parts */
    PACKED_UNZIPPED, /* the same, in the order of unzipped_job() */
    PACKED_PAIRS,    /* interleaved, and parted by shuffles for each product */
    PACKED_TWICE,    /* as a product of interleaved vectors takes them: re, re and im, -im */
} Packing;

/* A point for each slot of each job of each item. A row holds one slot of `width` neighbouring
   jobs, or of all the items across which the lanes run. */
typedef struct {
    Packing packing;
    int jobs, slots, width;

    /* storage_new() fills in the rest. */
    const Response *response;
    Address start;
    int across, block;
    int plane; /* cells in half a row, or in all of one of real numbers or pairs */
    Number gain;
} Storage;

/* What suits a sweep over so many complex points for each item. */
Packing storage_packing(const Form *form, bool unzipped, const Task *task, int points);

/* Takes cells of the kernel or the state for the task's items. */
Storage *storage_new(Schedule *schedule, const Task *task, bool state, Storage shape);

Point storage_point(const Storage *storage, int item, int job, int slot);

/* Where a point of the kernel is written, with the response's weight over `divisor`. */
Point storage_prepared(Storage *storage, int item, int job, int slot, int divisor);

/* A product reads each of the kernel's points as so many. */
static inline int storage_reads(const Storage *storage) {
    return storage->packing >= PACKED_PAIRS ? 2 : 1;
}

Point storage_read(const Storage *storage, int item, int job, int slot, int which);

/* A sum of products with the kernel, in two parts that do not wait for each other. */
typedef struct {
    Complex direct, crossed;
} Products;

/* Adds x times the point that was read into `factor`. */
void products_add(Graph *graph, const Storage *storage, Products *sum, Complex x,
                  const Complex *factor);
Complex products_total(Graph *graph, Products sum);

/* Adds the work of so many products to a job's. */
void products_charge(Load *load, const Form *form, const Storage *storage, int count);

#endif
