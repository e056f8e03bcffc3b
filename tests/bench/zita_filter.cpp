// A filter of filters.py by zita-convolver. With partitions as long as a call, it does all its work
// in the caller's thread. VECTORS turns on its own vector code for the products.
#include <cstdlib>
#include <cstring>
#include <zita-convolver.h>

static Convproc *convolver;

static void setup(const float *taps) {
    convolver = new Convproc;
    convolver->set_options(Convproc::OPT_FFTW_MEASURE | (VECTORS ? Convproc::OPT_VECTOR_MODE : 0));
    if (convolver->configure(1, 1, TAPS, POINTS, POINTS, POINTS, 0) ||
        convolver->impdata_create(0, 0, 1, const_cast<float *>(taps), 0, TAPS) ||
        convolver->start_process(0, SCHED_OTHER))
        std::abort();
}

static void step(const float *in, float *out) {
    std::memcpy(convolver->inpdata(0), in, POINTS * sizeof *in);
    convolver->process(true);
    std::memcpy(out, convolver->outdata(0), POINTS * sizeof *out);
}
