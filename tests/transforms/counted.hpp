// A number that counts what is done to it. Generated code that follows this file computes with
// it in place of double, and `count` runs one of its functions and prints the totals.
#include <math.h>
#include <stddef.h>
#include <stdio.h>
#include <string.h>

static long additions, multiplications, halvings;

struct Counted {
    double value;
    Counted(double initial = 0) : value(initial) {
    }
};

static Counted operator-(Counted a) {
    return -a.value;
}

static Counted operator+(Counted a, Counted b) {
    additions++;
    return a.value + b.value;
}

static Counted operator-(Counted a, Counted b) {
    return a + -b;
}

static Counted operator*(Counted a, Counted b) {
    (fabs(a.value) == 0.5 || fabs(b.value) == 0.5 ? halvings : multiplications)++;
    return a.value * b.value;
}

static void count(void (*function)(Counted *), int cells) {
    Counted *x = new Counted[cells];
    for (int i = 0; i < cells; i++)
        x[i] = sin(i * (i + 1.0) + 1);
    additions = multiplications = halvings = 0;
    function(x);
    printf("%ld %ld %ld\n", additions, multiplications, halvings);
    delete[] x;
}

#define double Counted
