TEST_PACKAGES += graphviz
