# Draws accuracy.svg from the files plain.csv and kernel.csv: see amqft.md.
set terminal svg size 900,400 font "Times,15" background "white"
set output "accuracy.svg"
set datafile separator comma
set multiplot layout 1,2
set logscale x 2; set logscale y; set xrange [4:4096]; set xtics 4; set grid
set key top left reverse Left samplen 2; set style data linespoints
set xlabel "N"; set ylabel "error in rounding units"
rows(pattern) = sprintf("< grep '^%s' plain.csv", pattern)
set title "Cosine variants"; set yrange [0.5:50]; set ytics (0.5, 1, 2, 5, 10, 20, 50)
plot for [v=1:4] rows("amqft,".v) using 4:7 title "variant ".v lc v+3*(v==4) pt 2*v+2 ps 0.6, \
     rows("split") using 4:7 title "split radix 3/3" lc "black" pt 1 ps 0.6, \
     "kernel.csv" using 4:7 title "--kernel 16" lc "black" dt 2 pt 2 ps 0.6
set title "Sine variants"; set yrange [0.1:1e11]; set ytics 1, 100; unset mytics; set format y "10^{%T}"
plot for [v=1:4] rows("amqft,".(v+4)) using 4:7 title "variant ".(v+4) lc v+3*(v==4) pt 2*v+2 ps 0.6
