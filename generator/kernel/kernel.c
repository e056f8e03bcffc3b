#include "kernel/kernel.h"

#include "base/pool.h"
#include "kernel/rivals.h"
#include "kernel/walk.h"

void kernel_complex(Graph *graph, const Spec *spec, Complex *x, int size) {
    if (spec->settings.algorithm == AMQFT)
        walk_complex(graph, walk_signal, variant_numbered(spec->settings.variant), x, size);
    else
        rival_complex(graph, spec->settings.algorithm, x, size);
}

void kernel_directed(Graph *graph, const Spec *spec, Complex *x, int size) {
    kernel_complex(graph, spec, x, size);
    for (int k = 1; spec->problem.inverse && k < size - k; k++) {
        Complex harmonic = x[k];
        x[k] = x[size - k];
        x[size - k] = harmonic;
    }
}

/* In the other algorithms the zero imaginary parts drop out, and the simplifier finds the
   symmetry that is left. */
void kernel_real(Graph *graph, const Spec *spec, const Value *x, Complex *bins, int size) {
    if (spec->settings.algorithm == AMQFT) {
        walk_real(graph, walk_signal, variant_numbered(spec->settings.variant), x, bins, size);
        return;
    }
    Complex *z = NEW(Complex, size);
    for (int n = 0; n < size; n++)
        z[n].re = x[n];
    rival_complex(graph, spec->settings.algorithm, z, size);
    for (int k = 0; k <= size / 2; k++)
        bins[k] = z[k];
    pool_free(z);
}
