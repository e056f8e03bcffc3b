TEST_PACKAGES += graphviz gnuplot-nox
