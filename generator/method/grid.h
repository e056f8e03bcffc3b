/* The two tasks into which one of several dimensions falls. */
#ifndef AMQFT_METHOD_GRID_H
#define AMQFT_METHOD_GRID_H

#include "method/method.h"

/* One of a task's views, without what its rows and its columns will each apply themselves. */
const View *grid_cells(const Form *form, const View *view);

/* Each takes such a view, or plain cells between the two tasks, for either side. */
Task grid_rows(const Form *form, const Task *task, const View *time, const View *frequency);
Task grid_columns(const Form *form, const Task *task, const View *time, const View *frequency);

/* Adds the sweeps of the first. */
void grid_solve_rows(Schedule *schedule, Task rows);

#endif
