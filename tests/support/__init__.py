"""Helpers that the end-to-end tests share.

tool       runs the generator and other programs, and skips a test whose tools are missing
case       one generated function: its options, name and arrays
native     compiles generated C and calls it, with guard cells round the arrays
reference  what a case must compute, from `fftw` or from `definition`, in long double
"""
