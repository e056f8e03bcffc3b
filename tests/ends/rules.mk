ALL_PACKAGES += python3-scipy
