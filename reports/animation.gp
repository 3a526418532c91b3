# Draws the frames. The CSV has a block for each map of each frame, with a line for each row of
# cells, from the bottom up. A missing value is NaN: it stays white, and gnuplot's warning of it is
# harmless. Lengths here are in pixels.
item(list, k) = value(sprintf('%s_%d', list, k))
across = 960.; left = 64.; right = 104.; above = 34.; between = 30.; below = 52.
box = (across - left - right) * y_length / x_length
up = floor(above + maps * box + (maps - 1) * between + below)

format = 'gif'
set terminal gif animate delay 12 loop 0 nooptimize size across, up enhanced font font fontscale 1.45
set output './' . name . '.gif'
eval frame
set palette maxcolors 128
set xrange [x_origin:x_origin + x_length]
set yrange [y_origin:y_origin + y_length]
# The cells are placed by their indices, on hidden axes: a formula for each costs five times as much.
set x2range [-0.5:x_cells - 0.5]
set y2range [-0.5:y_cells - 0.5]
round_step(span) = (unit = 10. ** floor(log10(span / 2.)), unit * (span >= 10 * unit ? 5 : span >= 4 * unit ? 2 : 1))
set ytics round_step(y_length)
set ylabel axis_2 offset 1, 0
set lmargin at screen left / across
set rmargin at screen 1 - right / across

do for [k = 1:frames] {
    set multiplot
    do for [m = 1:maps] {
        top = 1 - (above + (m - 1) * (box + between)) / up
        set tmargin at screen top
        set bmargin at screen top - box / up
        set colorbox user origin screen 1 - (right - 12) / across, screen top - box / up size screen 12 / across, screen box / up
        set cbrange [item('low', m):item('high', m)]
        set cbtics round_step(item('high', m) - item('low', m))
        set label 1 (m == 1 ? item('title', k) : '') at graph 0, screen top + 16. / up
        set label 2 item('label', m) at screen 1 - 14 / across, graph 0.5 center rotate by 90
        set xlabel (m == maps ? axis_1 : '') offset 0, 0.3
        plot data skip ((k - 1) * maps + m - 1) * (y_cells + 2) index 0 matrix axes x2y2 with image
    }
    unset multiplot
}
unset output
