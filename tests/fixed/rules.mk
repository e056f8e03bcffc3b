ALL_PACKAGES += iverilog verilator yosys
