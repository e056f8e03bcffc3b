-- The text of an FFTW plan, for a module that prints it after api.fftw_axis.
return (require("source").read("api/fftw_plan.h"))
