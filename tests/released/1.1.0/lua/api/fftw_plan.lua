-- An FFTW plan: loops round a transform of any rank, with any strides. Data that does not lie as a
-- generated function wants it is packed into rows, transformed in place, and spread out again.
return [[
struct ${X}_plan_s {
    @function *direct;         /* if one call does it all, on the arrays below */
    @function *apart, *within; /* the same for other arrays */
    $T *re[2], *im[2];            /* of the input and the output */
    int split;
    int units[2];                 /* cells in an element of each side */
    int loops, depth;             /* axes[0..loops) are loops, and axes[loops..depth) dimensions */
    ptrdiff_t count, row, cells;  /* transforms; cells in a packed row, and in a packed transform */
    int dense[2];                 /* whether a transform needs no packing: out of place, in place */
    int separate;                 /* whether in place no transform writes on another's input */
    const @entry *whole;          /* a listed function for two dimensions */
    @axis *axes;
};

/* Elements along an axis of one side. */
private ptrdiff_t @extent(const struct ${X}_plan_s *p, int axis, int side) {
    ptrdiff_t n = p->axes[axis].n;
    return axis == p->depth - 1 && p->units[side] > p->units[1 - side] ? n / 2 + 1 : n;
}

/* Packs the input, or spreads out the output, from an axis inwards. Returns the rows' end. */
private $T *@move(const struct ${X}_plan_s *p, int axis, int side, $T *re, $T *im,
        $T *rows) {
    ptrdiff_t n = @extent(p, axis, side), stride = p->axes[axis].strides[side];
    if (axis < p->depth - 1) {
        for (ptrdiff_t j = 0; j < n; j++)
            rows = @move(p, axis + 1, side, re + j * stride, im + j * stride, rows);
        return rows;
    }
    if (p->units[side] == 1 && side == 0)
        for (ptrdiff_t j = 0; j < n; j++)
            rows[j] = re[j * stride];
    else if (p->units[side] == 1)
        for (ptrdiff_t j = 0; j < n; j++)
            re[j * stride] = rows[j];
    else if (side == 0)
        for (ptrdiff_t j = 0; j < n; j++)
            rows[2 * j] = re[j * stride], rows[2 * j + 1] = im[j * stride];
    else
        for (ptrdiff_t j = 0; j < n; j++)
            re[j * stride] = rows[2 * j], im[j * stride] = rows[2 * j + 1];
    return rows + p->row;
}

/* Along an axis whose elements lie `stride` cells apart, in one packed transform. */
private AMQFT_NOINLINE void @run_columns(const struct ${X}_plan_s *p, const @axis *axis,
        ptrdiff_t stride, $T *x) {
    ptrdiff_t unit = axis->kind <= @backward ? 2 : 1, n = axis->n;
    @scratch scratch;
    $T *column = @borrow(&scratch, unit * n);
    for ($T *block = x; block < x + p->cells; block += n * stride) {
        for ($T *top = block; top < block + stride; top += unit) {
            for (ptrdiff_t j = 0; j < n; j++)
                column[unit * j] = top[j * stride],
                column[unit * j + unit - 1] = top[j * stride + unit - 1];
            @axis_run(axis, column, column);
            for (ptrdiff_t j = 0; j < n; j++)
                top[j * stride] = column[unit * j],
                top[j * stride + unit - 1] = column[unit * j + unit - 1];
        }
    }
    @give_back(&scratch);
}

private void @run_rows(const struct ${X}_plan_s *p, $T *x) {
    for ($T *row = x; row < x + p->cells; row += p->row)
        @axis_run(p->axes + p->depth - 1, row, row);
}

private void @run_packed(const struct ${X}_plan_s *p, $T *x) {
    if (p->whole) {
        p->whole->within(x, x);
        return;
    }
    int rows_last = p->axes[p->depth - 1].kind == @c2r;
    if (!rows_last)
        @run_rows(p, x);
    ptrdiff_t stride = p->row;
    for (int axis = p->depth - 2; axis >= p->loops; stride *= p->axes[axis--].n)
        @run_columns(p, p->axes + axis, stride, x);
    if (rows_last)
        @run_rows(p, x);
}

/* All `count` transforms from an axis inwards are read before any is written. */
private AMQFT_NOINLINE void @run_moved(const struct ${X}_plan_s *p, int axis, ptrdiff_t count,
        $T *ri, $T *ii, $T *ro, $T *io) {
    @scratch scratch;
    $T *rows = @borrow(&scratch, count * p->cells);
    @move(p, axis, 0, ri, ii, rows);
    for (ptrdiff_t i = 0; i < count; i++)
        @run_packed(p, rows + i * p->cells);
    @move(p, axis, 1, ro, io, rows);
    @give_back(&scratch);
}

private void @run_loops(const struct ${X}_plan_s *p, int axis, $T *ri, $T *ii,
        $T *ro, $T *io) {
    const @axis *at = p->axes + axis;
    if (axis < p->loops)
        for (ptrdiff_t i = 0; i < at->n; i++)
            @run_loops(p, axis + 1, ri + i * at->strides[0], ii + i * at->strides[0],
                ro + i * at->strides[1], io + i * at->strides[1]);
    else if (!p->dense[ri == ro])
        @run_moved(p, axis, 1, ri, ii, ro, io);
    else if (axis == p->depth - 1)
        @axis_run(at, ri, ro);
    else if (ri == ro)
        @run_packed(p, ro);
    else
        p->whole->apart(ri, ro);
}

/* A side that is real, or interleaved, has no array of imaginary parts. */
private AMQFT_NOINLINE void @run(const struct ${X}_plan_s *p, $T *ri, $T *ii,
        $T *ro, $T *io) {
    if (p->count == 0)
        return;
    ii = ii ? ii : ri + p->units[0] - 1;
    io = io ? io : ro + p->units[1] - 1;
    if (!p->separate && (ri == ro || ri == io || ii == ro || ii == io))
        @run_moved(p, 0, p->count, ri, ii, ro, io);
    else
        @run_loops(p, 0, ri, ii, ro, io);
}

private inline void @run_on(const struct ${X}_plan_s *p, $T *in, $T *out) {
    @function *function = in == out ? p->within : p->apart;
    if (function)
        function(in, out);
    else
        @run(p, in, NULL, out, NULL);
}

private void @destroy(${X}_plan p) {
    for (int axis = 0; p && axis < p->depth; axis++)
        @release(p->axes[axis].tables);
    free(p);
}

/* `kind` is that of the last axis; @r2hc stands for all real-to-real ones. A transform of rank 0
   is one of size 1. */
private ${X}_plan @begin(int kind, int rank, int loops, int split) {
    if (rank < 0 || loops < 0 || rank > 64 || loops > 64)
        return NULL;
    int depth = loops + (rank ? rank : 1);
    ${X}_plan p = (${X}_plan)calloc(1, sizeof *p + (size_t)depth * sizeof(@axis));
    if (!p)
        return NULL;
    p->axes = (@axis *)(void *)(p + 1);
    p->split = split;
    p->units[0] = kind <= @backward || kind == @c2r ? 2 : 1;
    p->units[1] = kind <= @r2c ? 2 : 1;
    p->loops = loops;
    p->depth = depth;
    for (int axis = loops; axis < depth; axis++)
        p->axes[axis].kind = kind == @r2c ? (int)@forward
            : kind == @c2r ? (int)@backward : kind;
    p->axes[depth - 1].kind = kind;
    p->axes[depth - 1].n = 1;
    return p;
}

/* The strides count elements. */
private void @set_axis(${X}_plan p, int axis, ptrdiff_t n, ptrdiff_t is, ptrdiff_t os) {
    p->axes[axis].n = n;
    p->axes[axis].strides[0] = p->split ? is : is * p->units[0];
    p->axes[axis].strides[1] = p->split ? os : os * p->units[1];
}

/* Whether the sizes are valid, and a copy of all the data can be addressed. */
private int @measure(${X}_plan p) {
    ptrdiff_t room = PTRDIFF_MAX / 64;
    p->count = p->cells = 1;
    for (int axis = 0; axis < p->depth; axis++) {
        ptrdiff_t n = p->axes[axis].n;
        if (n < (axis >= p->loops) || n > room)
            return 0;
        room /= n ? n : 1;
        if (axis < p->loops)
            p->count *= n;
        else if (axis < p->depth - 1)
            p->cells *= n;
    }
    int side = p->units[1] > p->units[0];
    p->row = p->units[side] * @extent(p, p->depth - 1, side);
    p->cells *= p->row;
    return 1;
}

/* Whether a transform lies in rows without gaps. In place, real rows are padded. */
private int @is_dense(const struct ${X}_plan_s *p, int in_place) {
    for (int side = 0; side < 2; side++) {
        ptrdiff_t stride = p->units[side];
        for (int axis = p->depth - 1; axis >= p->loops; axis--) {
            if (p->axes[axis].strides[side] != stride)
                return 0;
            stride = in_place && axis == p->depth - 1 ? p->row : stride * @extent(p, axis, side);
        }
    }
    return !p->split;
}

private int @is_separate(const struct ${X}_plan_s *p) {
    for (int axis = 0; axis < (p->dense[1] ? p->loops : p->depth); axis++)
        if (p->axes[axis].strides[0] != p->axes[axis].strides[1])
            return p->count == 1;
    return p->dense[1] || p->units[0] == p->units[1] || p->count == 1;
}

/* Whether every dimension can be done. */
private int @choose(${X}_plan p) {
    @axis *first = p->axes + p->loops, *last = p->axes + p->depth - 1;
    int alike = last->kind <= @c2r || (first->kind == last->kind && @is_wave(last->kind));
    if (last == first + 1 && alike) {
        p->whole = @find(last->kind, first->n, last->n);
        if (p->whole)
            return 1;
        @log_unlisted(last->kind, first->n, last->n);
    }
    for (@axis *axis = first; axis <= last; axis++)
        if (!@axis_plan(axis))
            return 0;
    return 1;
}

/* Takes a plan whose axes are set, and returns it or NULL. */
private ${X}_plan @finish(${X}_plan p, int rank, const ${X}_r2r_kind *kinds,
        $T *ri, $T *ii, $T *ro, $T *io) {
    static const int r2r[11] = {
        @r2hc, @hc2r, @dht,
        @dct1, @dct3, @dct2, @dct4,
        @dst1, @dst3, @dst2, @dst4
    };
    int valid = 1;
    for (int i = 0; kinds && i < rank && valid; i++) {
        valid = (unsigned)kinds[i] < 11;
        p->axes[p->loops + i].kind = r2r[valid ? (unsigned)kinds[i] : 0];
    }
    if (!valid || !@measure(p) || !@choose(p)) {
        @destroy(p);
        return NULL;
    }
    p->re[0] = ri, p->im[0] = ii, p->re[1] = ro, p->im[1] = io;
    p->dense[0] = (rank <= 1 || p->whole) && @is_dense(p, 0);
    p->dense[1] = @is_dense(p, 1);
    p->separate = @is_separate(p);
    const @axis *last = p->axes + p->depth - 1;
    if (p->count == 1 && (p->whole || (rank <= 1 && last->kind == last->line.kind))) {
        p->apart = !p->dense[0] ? NULL : p->whole ? p->whole->apart : last->line.apart;
        p->within = !p->dense[1] ? NULL : p->whole ? p->whole->within : last->line.within;
        p->direct = ri == ro ? p->within : p->apart;
    }
    return p;
}

/* Without `embed` an array has no gaps, but for those at the ends of real rows in place. */
private ${X}_plan @many(int kind, int rank, const int *n, int howmany,
        $T *in, const int *inembed, int istride, int idist,
        $T *out, const int *onembed, int ostride, int odist, const ${X}_r2r_kind *kinds) {
    ${X}_plan p = @begin(kind, rank, 1, 0);
    if (!p)
        return NULL;
    @set_axis(p, 0, howmany, idist, odist);
    const int *embed[2] = {inembed, onembed};
    ptrdiff_t strides[2] = {istride, ostride};
    for (int axis = rank; axis > 0; axis--) {
        @set_axis(p, axis, n[axis - 1], strides[0], strides[1]);
        for (int side = 0; side < 2 && axis > 1; side++) {
            int padded = axis == rank && in == out && p->units[side] < p->units[1 - side];
            ptrdiff_t length = embed[side] ? embed[side][axis - 1]
                : padded ? 2 * @extent(p, axis, 1 - side) : @extent(p, axis, side);
            /* Sizes so large that this wraps are refused later. */
            strides[side] = (ptrdiff_t)((size_t)strides[side] * (size_t)length) % (PTRDIFF_MAX / 2);
        }
    }
    return @finish(p, rank, kinds, in, NULL, out, NULL);
}
]]
