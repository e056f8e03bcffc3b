ALL_PACKAGES += iverilog verilator yosys python3-scipy
