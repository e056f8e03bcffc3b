#include "api/fftw_services.h"

static $X_plan own_guru(int kind, int split, int rank, const $X_iodim *dims, int loops,
                        const $X_iodim *howmany_dims, const $X_r2r_kind *kinds, $T *ri, $T *ii,
                        $T *ro, $T *io) {
    $X_plan p = own_begin(kind, rank, loops, split);
    if (!p)
        return NULL;
    for (int axis = 0; axis < loops + rank; axis++) {
        const $X_iodim *dim = axis < loops ? howmany_dims + axis : dims + (axis - loops);
        own_set_axis(p, axis, dim->n, dim->is, dim->os);
    }
    return own_finish(p, rank, kinds, ri, ii, ro, io);
}

static $X_plan own_guru64(int kind, int split, int rank, const $X_iodim64 *dims, int loops,
                          const $X_iodim64 *howmany_dims, const $X_r2r_kind *kinds, $T *ri, $T *ii,
                          $T *ro, $T *io) {
    $X_plan p = own_begin(kind, rank, loops, split);
    if (!p)
        return NULL;
    for (int axis = 0; axis < loops + rank; axis++) {
        const $X_iodim64 *dim = axis < loops ? howmany_dims + axis : dims + (axis - loops);
        own_set_axis(p, axis, dim->n, dim->is, dim->os);
    }
    return own_finish(p, rank, kinds, ri, ii, ro, io);
}

const char $X_version[] = "fftw-3.3.10-amqft";
const char $X_cc[] = "";
const char $X_codelet_optim[] = "";

/* NOLINTBEGIN(misc-misplaced-const): the prototypes are the library's */

void $X_execute(const $X_plan p) {
    if (p->direct)
        p->direct(p->re[0], p->re[1]);
    else if (p->line)
        own_line_run(p->line, p->re[0], p->re[1]);
    else
        own_run(p, p->re[0], p->im[0], p->re[1], p->im[1]);
}

void $X_destroy_plan($X_plan p) {
    own_destroy(p);
}

$X_plan $X_plan_many_dft(int rank, const int *n, int howmany, $X_complex *in, const int *inembed,
                         int istride, int idist, $X_complex *out, const int *onembed, int ostride,
                         int odist, int sign, unsigned flags) {
    (void)flags;
    return own_many(sign == FFTW_FORWARD ? own_forward : own_backward, rank, n, howmany, ($T *)in,
                    inembed, istride, idist, ($T *)out, onembed, ostride, odist, NULL);
}

$X_plan $X_plan_dft(int rank, const int *n, $X_complex *in, $X_complex *out, int sign,
                    unsigned flags) {
    return $X_plan_many_dft(rank, n, 1, in, NULL, 1, 0, out, NULL, 1, 0, sign, flags);
}

$X_plan $X_plan_dft_1d(int n, $X_complex *in, $X_complex *out, int sign, unsigned flags) {
    const int sizes[] = {n};
    return $X_plan_dft(1, sizes, in, out, sign, flags);
}

$X_plan $X_plan_dft_2d(int n0, int n1, $X_complex *in, $X_complex *out, int sign, unsigned flags) {
    const int sizes[] = {n0, n1};
    return $X_plan_dft(2, sizes, in, out, sign, flags);
}

$X_plan $X_plan_dft_3d(int n0, int n1, int n2, $X_complex *in, $X_complex *out, int sign,
                       unsigned flags) {
    const int sizes[] = {n0, n1, n2};
    return $X_plan_dft(3, sizes, in, out, sign, flags);
}

$X_plan $X_plan_guru_dft(int rank, const $X_iodim *dims, int howmany_rank,
                         const $X_iodim *howmany_dims, $X_complex *in, $X_complex *out, int sign,
                         unsigned flags) {
    (void)flags;
    return own_guru(sign == FFTW_FORWARD ? own_forward : own_backward, 0, rank, dims, howmany_rank,
                    howmany_dims, NULL, ($T *)in, NULL, ($T *)out, NULL);
}

$X_plan $X_plan_guru_split_dft(int rank, const $X_iodim *dims, int howmany_rank,
                               const $X_iodim *howmany_dims, $T *ri, $T *ii, $T *ro, $T *io,
                               unsigned flags) {
    (void)flags;
    return own_guru(own_forward, 1, rank, dims, howmany_rank, howmany_dims, NULL, ri, ii, ro, io);
}

$X_plan $X_plan_guru64_dft(int rank, const $X_iodim64 *dims, int howmany_rank,
                           const $X_iodim64 *howmany_dims, $X_complex *in, $X_complex *out,
                           int sign, unsigned flags) {
    (void)flags;
    return own_guru64(sign == FFTW_FORWARD ? own_forward : own_backward, 0, rank, dims,
                      howmany_rank, howmany_dims, NULL, ($T *)in, NULL, ($T *)out, NULL);
}

$X_plan $X_plan_guru64_split_dft(int rank, const $X_iodim64 *dims, int howmany_rank,
                                 const $X_iodim64 *howmany_dims, $T *ri, $T *ii, $T *ro, $T *io,
                                 unsigned flags) {
    (void)flags;
    return own_guru64(own_forward, 1, rank, dims, howmany_rank, howmany_dims, NULL, ri, ii, ro, io);
}

void $X_execute_dft(const $X_plan p, $X_complex *in, $X_complex *out) {
    own_run_on(p, ($T *)in, ($T *)out);
}

void $X_execute_split_dft(const $X_plan p, $T *ri, $T *ii, $T *ro, $T *io) {
    own_run(p, ri, ii, ro, io);
}

$X_plan $X_plan_many_dft_r2c(int rank, const int *n, int howmany, $T *in, const int *inembed,
                             int istride, int idist, $X_complex *out, const int *onembed,
                             int ostride, int odist, unsigned flags) {
    (void)flags;
    return own_many(own_r2c, rank, n, howmany, ($T *)in, inembed, istride, idist, ($T *)out,
                    onembed, ostride, odist, NULL);
}

$X_plan $X_plan_dft_r2c(int rank, const int *n, $T *in, $X_complex *out, unsigned flags) {
    return $X_plan_many_dft_r2c(rank, n, 1, in, NULL, 1, 0, out, NULL, 1, 0, flags);
}

$X_plan $X_plan_dft_r2c_1d(int n, $T *in, $X_complex *out, unsigned flags) {
    const int sizes[] = {n};
    return $X_plan_dft_r2c(1, sizes, in, out, flags);
}

$X_plan $X_plan_dft_r2c_2d(int n0, int n1, $T *in, $X_complex *out, unsigned flags) {
    const int sizes[] = {n0, n1};
    return $X_plan_dft_r2c(2, sizes, in, out, flags);
}

$X_plan $X_plan_dft_r2c_3d(int n0, int n1, int n2, $T *in, $X_complex *out, unsigned flags) {
    const int sizes[] = {n0, n1, n2};
    return $X_plan_dft_r2c(3, sizes, in, out, flags);
}

$X_plan $X_plan_guru_dft_r2c(int rank, const $X_iodim *dims, int howmany_rank,
                             const $X_iodim *howmany_dims, $T *in, $X_complex *out,
                             unsigned flags) {
    (void)flags;
    return own_guru(own_r2c, 0, rank, dims, howmany_rank, howmany_dims, NULL, ($T *)in, NULL,
                    ($T *)out, NULL);
}

$X_plan $X_plan_guru_split_dft_r2c(int rank, const $X_iodim *dims, int howmany_rank,
                                   const $X_iodim *howmany_dims, $T *in, $T *ro, $T *io,
                                   unsigned flags) {
    (void)flags;
    return own_guru(own_r2c, 1, rank, dims, howmany_rank, howmany_dims, NULL, in, NULL, ro, io);
}

$X_plan $X_plan_guru64_dft_r2c(int rank, const $X_iodim64 *dims, int howmany_rank,
                               const $X_iodim64 *howmany_dims, $T *in, $X_complex *out,
                               unsigned flags) {
    (void)flags;
    return own_guru64(own_r2c, 0, rank, dims, howmany_rank, howmany_dims, NULL, ($T *)in, NULL,
                      ($T *)out, NULL);
}

$X_plan $X_plan_guru64_split_dft_r2c(int rank, const $X_iodim64 *dims, int howmany_rank,
                                     const $X_iodim64 *howmany_dims, $T *in, $T *ro, $T *io,
                                     unsigned flags) {
    (void)flags;
    return own_guru64(own_r2c, 1, rank, dims, howmany_rank, howmany_dims, NULL, in, NULL, ro, io);
}

void $X_execute_dft_r2c(const $X_plan p, $T *in, $X_complex *out) {
    own_run_on(p, ($T *)in, ($T *)out);
}

void $X_execute_split_dft_r2c(const $X_plan p, $T *in, $T *ro, $T *io) {
    own_run(p, in, NULL, ro, io);
}

$X_plan $X_plan_many_dft_c2r(int rank, const int *n, int howmany, $X_complex *in,
                             const int *inembed, int istride, int idist, $T *out,
                             const int *onembed, int ostride, int odist, unsigned flags) {
    (void)flags;
    return own_many(own_c2r, rank, n, howmany, ($T *)in, inembed, istride, idist, ($T *)out,
                    onembed, ostride, odist, NULL);
}

$X_plan $X_plan_dft_c2r(int rank, const int *n, $X_complex *in, $T *out, unsigned flags) {
    return $X_plan_many_dft_c2r(rank, n, 1, in, NULL, 1, 0, out, NULL, 1, 0, flags);
}

$X_plan $X_plan_dft_c2r_1d(int n, $X_complex *in, $T *out, unsigned flags) {
    const int sizes[] = {n};
    return $X_plan_dft_c2r(1, sizes, in, out, flags);
}

$X_plan $X_plan_dft_c2r_2d(int n0, int n1, $X_complex *in, $T *out, unsigned flags) {
    const int sizes[] = {n0, n1};
    return $X_plan_dft_c2r(2, sizes, in, out, flags);
}

$X_plan $X_plan_dft_c2r_3d(int n0, int n1, int n2, $X_complex *in, $T *out, unsigned flags) {
    const int sizes[] = {n0, n1, n2};
    return $X_plan_dft_c2r(3, sizes, in, out, flags);
}

$X_plan $X_plan_guru_dft_c2r(int rank, const $X_iodim *dims, int howmany_rank,
                             const $X_iodim *howmany_dims, $X_complex *in, $T *out,
                             unsigned flags) {
    (void)flags;
    return own_guru(own_c2r, 0, rank, dims, howmany_rank, howmany_dims, NULL, ($T *)in, NULL,
                    ($T *)out, NULL);
}

$X_plan $X_plan_guru_split_dft_c2r(int rank, const $X_iodim *dims, int howmany_rank,
                                   const $X_iodim *howmany_dims, $T *ri, $T *ii, $T *out,
                                   unsigned flags) {
    (void)flags;
    return own_guru(own_c2r, 1, rank, dims, howmany_rank, howmany_dims, NULL, ri, ii, out, NULL);
}

$X_plan $X_plan_guru64_dft_c2r(int rank, const $X_iodim64 *dims, int howmany_rank,
                               const $X_iodim64 *howmany_dims, $X_complex *in, $T *out,
                               unsigned flags) {
    (void)flags;
    return own_guru64(own_c2r, 0, rank, dims, howmany_rank, howmany_dims, NULL, ($T *)in, NULL,
                      ($T *)out, NULL);
}

$X_plan $X_plan_guru64_split_dft_c2r(int rank, const $X_iodim64 *dims, int howmany_rank,
                                     const $X_iodim64 *howmany_dims, $T *ri, $T *ii, $T *out,
                                     unsigned flags) {
    (void)flags;
    return own_guru64(own_c2r, 1, rank, dims, howmany_rank, howmany_dims, NULL, ri, ii, out, NULL);
}

void $X_execute_dft_c2r(const $X_plan p, $X_complex *in, $T *out) {
    own_run_on(p, ($T *)in, ($T *)out);
}

void $X_execute_split_dft_c2r(const $X_plan p, $T *ri, $T *ii, $T *out) {
    own_run(p, ri, ii, out, NULL);
}

$X_plan $X_plan_many_r2r(int rank, const int *n, int howmany, $T *in, const int *inembed,
                         int istride, int idist, $T *out, const int *onembed, int ostride,
                         int odist, const $X_r2r_kind *kinds, unsigned flags) {
    (void)flags;
    return own_many(own_r2hc, rank, n, howmany, ($T *)in, inembed, istride, idist, ($T *)out,
                    onembed, ostride, odist, kinds);
}

$X_plan $X_plan_r2r(int rank, const int *n, $T *in, $T *out, const $X_r2r_kind *kinds,
                    unsigned flags) {
    return $X_plan_many_r2r(rank, n, 1, in, NULL, 1, 0, out, NULL, 1, 0, kinds, flags);
}

$X_plan $X_plan_r2r_1d(int n, $T *in, $T *out, $X_r2r_kind kind, unsigned flags) {
    const int sizes[] = {n};
    const $X_r2r_kind kinds[] = {kind};
    return $X_plan_r2r(1, sizes, in, out, kinds, flags);
}

$X_plan $X_plan_r2r_2d(int n0, int n1, $T *in, $T *out, $X_r2r_kind kind0, $X_r2r_kind kind1,
                       unsigned flags) {
    const int sizes[] = {n0, n1};
    const $X_r2r_kind kinds[] = {kind0, kind1};
    return $X_plan_r2r(2, sizes, in, out, kinds, flags);
}

$X_plan $X_plan_r2r_3d(int n0, int n1, int n2, $T *in, $T *out, $X_r2r_kind kind0,
                       $X_r2r_kind kind1, $X_r2r_kind kind2, unsigned flags) {
    const int sizes[] = {n0, n1, n2};
    const $X_r2r_kind kinds[] = {kind0, kind1, kind2};
    return $X_plan_r2r(3, sizes, in, out, kinds, flags);
}

$X_plan $X_plan_guru_r2r(int rank, const $X_iodim *dims, int howmany_rank,
                         const $X_iodim *howmany_dims, $T *in, $T *out, const $X_r2r_kind *kinds,
                         unsigned flags) {
    (void)flags;
    return own_guru(own_r2hc, 0, rank, dims, howmany_rank, howmany_dims, kinds, ($T *)in, NULL,
                    ($T *)out, NULL);
}

$X_plan $X_plan_guru64_r2r(int rank, const $X_iodim64 *dims, int howmany_rank,
                           const $X_iodim64 *howmany_dims, $T *in, $T *out,
                           const $X_r2r_kind *kinds, unsigned flags) {
    (void)flags;
    return own_guru64(own_r2hc, 0, rank, dims, howmany_rank, howmany_dims, kinds, ($T *)in, NULL,
                      ($T *)out, NULL);
}

void $X_execute_r2r(const $X_plan p, $T *in, $T *out) {
    own_run_on(p, ($T *)in, ($T *)out);
}

/* NOLINTEND(misc-misplaced-const) */
