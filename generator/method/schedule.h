/* What a plan expands to: a list of sweeps. A sweep is a set of independent jobs, each of which
   reads some points, runs a kernel on them, and writes some points. Methods describe one job.
   How jobs share vectors, and whether they are unrolled or looped, is the business of sweep/. */
#ifndef AMQFT_METHOD_SCHEDULE_H
#define AMQFT_METHOD_SCHEDULE_H

#include "kernel/kernel.h"
#include "method/nest.h"
#include "method/target.h"
#include "method/view.h"
#include "problem/problem.h"

/* The kind of code that a plan is for. */
typedef struct {
    const Target *target;
    int lanes;   /* 1 in scalar code */
    int element; /* bytes */
    bool looped;
    bool nests;        /* its loops need not be listed, and one may run round several sweeps */
    bool apart;        /* real and imaginary parts have arrays, and so vectors, of their own */
    bool split;        /* they have vectors of their own from a DFT's first pass to its last */
    bool paired;       /* scalar code, built as vectors of one complex number */
    bool side_by_side; /* each lane has a transform of a batch, however few there are */
    bool tabled;       /* its twiddles come from tables, and are not computed */
    bool fewest;       /* it takes as few passes as it may */
    int largest;       /* points in a kernel that is no prime; 0 for no limit */
    int more_axes;     /* beyond the first, of the whole problem */
    int longest;       /* points in the job of a pass, which may be several kernels */
    Kernels kernels;
} Form;

/* Complex numbers side by side. */
static inline int form_width(const Form *form) {
    return form->apart || form->lanes == 1 ? form->lanes : form->lanes / 2;
}

static inline int form_block(const Form *form) {
    return BLOCK_BITS / 8 / form->element;
}

/* Which of two vectors' complex numbers a lane has, once shuffles within blocks have parted them.
 */
static inline int unzipped_job(int lane, int lanes, int block) {
    int half = block / 2;
    return lane % block / half * (lanes / 2) + lane / block * half + lane % half;
}

/* The other way round. */
static inline int unzipped_lane(int job, int lanes, int block) {
    int half = block / 2;
    return job % (lanes / 2) / half * block + job / (lanes / 2) * half + job % half;
}

/* The cells of two vectors hold the real parts of their points in that order, then the imaginary
   ones. */
const View *view_unzipped(const View *cells, const Form *form);

/* Such code is one kernel, and kernels are such code. */
static inline bool form_is_flat(const Form *form) {
    return !form->looped && (form->lanes == 1 || form->paired);
}

typedef struct Response Response;

/* A problem as methods see it: the unweighted matrix between two views, or its transpose. */
typedef struct {
    Transform transform; /* not of type 0, which is type I with other weights */
    int size;            /* points in time, along the last dimension; results for the MDCT */
    int rank, outer[MAX_RANK - 1]; /* the other dimensions, if rank > 1 */
    Nest nest;
    int items;  /* the rounds of its loops that are not enclosing */
    int across; /* if not 0, lanes hold the items of the innermost loop, which has so many */
    bool apart; /* those are real, so the parts of its points have vectors of their own */
    bool strip; /* they are a few columns of many */
    bool inverse;
    bool aside; /* some data passes it by */
    const View *time, *frequency;
    const Response *response; /* of a convolution or a filter */
} Task;

/* Makes `count` items of each, in a new innermost loop. */
void task_repeat(Task *task, int count, bool listed);

/* Makes each of its loops run round all of its sweeps. */
void task_enclose(Task *task);

static inline const View *task_source(const Task *task) {
    return task->inverse ? task->frequency : task->time;
}

static inline const View *task_target(const Task *task) {
    return task->inverse ? task->time : task->frequency;
}

/* How many points a side of one dimension has. */
static inline int task_points(const Task *task, bool frequency) {
    if (task->transform == RDFT && frequency)
        return task->size / 2 + 1;
    return task->transform == MDCT && !frequency ? 2 * task->size : task->size;
}

typedef struct Sweep Sweep;
typedef struct Schedule Schedule;

/* Replaces the points that a job has read by those that it writes. */
typedef void Kernel(Graph *graph, const Sweep *sweep, Complex *x, const Constant *constants);

/* What the planner needs to know of one job, beyond its counts. */
typedef struct {
    Operations operations;
    double twiddles; /* points that it multiplies by a complex factor */
    int shuffles;    /* that its views call for */
    int live;        /* points in registers at once; 0 for all that it reads */
    int transposed;  /* rows that it transposes in registers */
    int misaligned;  /* points whose vectors straddle their places */
    double ragged;   /* points whose vectors leave some lanes out */
    int steps[2];    /* at each end: from each of its points to the next; 0 if they are near */
    double table;    /* the share of its twiddles that no other job has */
    int cached; /* if over 1: the sweep before has just left its share of so many in the cache */
    bool real;  /* though it has a kernel of its own, a real point takes one vector, not two */
    bool broadcast; /* its twiddles are the same in all lanes */
    bool streams;   /* it loads each point just where it uses it */
    int offsets;    /* that a round looks up, to find its points */
} Load;

struct Sweep {
    const char *purpose;
    Nest nest;
    int items, across; /* these three are the task's */
    int shared_loops;  /* so many of its enclosing loops are those of the sweep before */
    int jobs;          /* for each item */
    /* The loops that number its jobs, innermost first. Without any, the jobs are listed. */
    const Loop *job_loops;
    int job_loop_count;
    bool backward; /* it reads end 1 and writes end 0, by the transposed kernel */
    bool inverse;  /* of the task */
    bool real;     /* some of its points are real, so their parts cannot share a vector */
    bool apart;    /* the parts of its complex points have vectors of their own */
    bool unzipped; /* likewise, and its lanes hold the jobs in the order of unzipped_job() */
    bool scalar;   /* its jobs are too few or too scattered to share one */
    bool narrow;   /* they are scattered, and share only the narrowest */
    bool fence;    /* unrolled code finishes it, in a stage of its own, before it goes on */
    bool aside;    /* some data passes it by */
    bool joins;    /* it and the sweep before it are one pass over the data */
    /* If not 0, its rounds fall into so many equal blocks. Each needs only the same block of the
       sweep before, if that has as many. */
    int blocks;

    int slots[2]; /* points at each end of a job */
    Point (*locate)(const Sweep *sweep, int end, int item, int job, int slot);
    const View *views[2];
    const void *context; /* these two are for the functions */

    Kernel *kernel;         /* on the side of end 0; or NULL */
    const Schedule *inner;  /* a flat schedule from its array 0 to its array 1; or NULL */
    const Schedule *before; /* another, which runs before the kernel function; or NULL */
    int points;             /* the slots that those two take; 0 for all */
    int copies;             /* of the first, one after another among the slots; 0 counts as 1 */
    int constant_count;
    int coarse_count; /* so many of the last are from the COARSE_TABLE */
    Number (*constant)(const Sweep *sweep, int job, int which);
    const Kernels *kernels;
    Load load;
};

typedef struct {
    int offset, length; /* in the work area */
} Region;

struct Schedule {
    Form form;
    Sweep *sweeps;
    int sweep_count;
    int arrays; /* the caller's; region i is array `arrays` + i */
    Region *regions;
    int region_count;
    int work, most_work;           /* cells in use, and the most at any time */
    int kernel_cells, state_cells; /* that it uses of those two arguments */
    uint64_t order;                /* of all its roots of unity */
    int open_loops;                /* the enclosing loops of the last sweep that have not ended */

    /* The planner's. While it only costs a choice, it looks at no point. */
    bool costing;
    void (*solve)(Schedule *schedule, const Task *task);
    const Schedule *(*plan_kernel)(Schedule *schedule, const Task *task);
    void *planner;
};

/* Adds the sweeps of a child, by whichever plan the planner has for it. */
static inline void schedule_solve(Schedule *schedule, Task task) {
    schedule->solve(schedule, &task);
}

/* Adds a sweep over the task's items, unless it has no jobs. */
void schedule_sweep(Schedule *schedule, const Task *task, Sweep sweep);

/* Gives a sweep, as its kernel, the whole of a task in straight-line code. Views are not read. */
void schedule_kernel(Schedule *schedule, Sweep *sweep, Task task);

/* Beyond this many cells the length of a work area is not exact, and no function may have it. */
enum { MOST_WORK = 1 << 30 };

/* A view of so many points for each item, in the work area. It lasts until the method returns, and
   every round of the enclosing loops uses the same cells. */
const View *schedule_buffer(Schedule *schedule, const Task *task, int points, bool real);

/* Declares the roots of unity of a period. */
void schedule_need_roots(Schedule *schedule, int period);

/* How many neighbouring jobs of a task share a vector. */
static inline int schedule_width(const Schedule *schedule, const Task *task) {
    return task->across ? 1 : form_width(&schedule->form);
}

/* Some of the vectors that a row of jobs, or of items, is cut into. */
typedef struct {
    int lanes, width; /* lanes, and jobs in them */
    int first, end;   /* the jobs. The last vector ends with them, even if it overlaps another. */
} Share;

enum { MAX_SHARES = 5 };

/* What would be left over from whole vectors is overlapped, or failing that gets narrower ones.
   Returns how many shares there are. */
int sweep_shares(const Sweep *sweep, const Form *form, Share shares[MAX_SHARES]);

static inline int share_vectors(Share share) {
    return (share.end - share.first + share.width - 1) / share.width;
}

/* A `locate` whose slots are the points of each end's view, in order. */
Point sweep_locate_in_order(const Sweep *sweep, int end, int item, int job, int slot);

/* All the arithmetic of a flat schedule. */
Operations schedule_operations(const Schedule *schedule);

/* The complex factors that views put on one item's points. */
double schedule_view_factors(const Schedule *schedule);

#endif
