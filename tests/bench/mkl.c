/* MKL's DFT on one thread. It is a plugin of the harness, because MKL also defines FFTW's names. */
#include "contender.h"

#include <mkl_dfti.h>
#include <mkl_service.h>

DEFINE_RUN(run_forward, DftiComputeForward(c.plan, in, out))
DEFINE_RUN(run_backward, DftiComputeBackward(c.plan, in, out))

bool open_peer(Contender *contender, const Problem *problem) {
    bool real = is(problem, "rdft"), in_place = contender->out == problem->in;
    enum DFTI_CONFIG_VALUE precision = BY_TYPE(DFTI_SINGLE, DFTI_DOUBLE);
    enum DFTI_CONFIG_VALUE domain = real ? DFTI_REAL : DFTI_COMPLEX;
    MKL_LONG lengths[MOST_AXES];
    for (int axis = 0; axis < problem->rank; axis++)
        lengths[axis] = problem->lengths[axis];
    DFTI_DESCRIPTOR_HANDLE plan = NULL;
    mkl_set_threading_layer(MKL_THREADING_SEQUENTIAL);
    MKL_LONG status = problem->rank > 1
                          ? DftiCreateDescriptor(&plan, precision, domain, problem->rank, lengths)
                          : DftiCreateDescriptor(&plan, precision, domain, 1, lengths[0]);
    contender->plan = plan;
    contender->run = problem->inverse ? run_backward : run_forward;
    return !status &&
           !DftiSetValue(plan, DFTI_PLACEMENT, in_place ? DFTI_INPLACE : DFTI_NOT_INPLACE) &&
           !(real && DftiSetValue(plan, DFTI_CONJUGATE_EVEN_STORAGE, DFTI_COMPLEX_COMPLEX)) &&
           !DftiCommitDescriptor(plan);
}
