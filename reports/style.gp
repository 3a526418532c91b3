# The style of every figure. It needs `width` and `height` (mm), and heads each figure's script.
set encoding utf8
set minussign
font = 'DejaVu Sans,7.5'

# Each terminal has its own units; these scales make the three pictures alike.
dots = 200 / 25.4
terminal_pdf = sprintf('pdfcairo size %fcm,%fcm fontscale 0.75 linewidth 1 dashlength 1.6', width / 10., height / 10.)
terminal_png = sprintf('pngcairo size %.0f,%.0f fontscale 2.08 linewidth 1.5 dashlength 1.6', width * dots, height * dots)
terminal_svg = sprintf('svg size %.0f,%.0f dynamic fontscale 2.5 linewidth 1.25', width * 7.09, height * 7.09)
terminal(format) = 'set terminal ' . value('terminal_' . format) . ' enhanced font font background "white"'
symbol_size(format) = format eq 'pdf' ? 0.42 : format eq 'png' ? 1.15 : 1.2

# Okabe and Ito's colours, which suit colour-blind readers, with a wine red for their yellow. Every
# style also has its own dash and symbol, for greyscale. Style 9 is a reference and 10 a guide.
set style line 1 linecolor rgb '#0072B2' linewidth 2.0 dashtype (9, 4) pointtype 5
set style line 2 linecolor rgb '#E69F00' linewidth 2.0 dashtype (9, 3, 2, 3) pointtype 9
set style line 3 linecolor rgb '#009E73' linewidth 2.0 dashtype solid pointtype 13
set style line 4 linecolor rgb '#CC79A7' linewidth 2.0 dashtype (2, 3) pointtype 11
set style line 5 linecolor rgb '#D55E00' linewidth 2.0 dashtype (16, 4) pointtype 15
set style line 6 linecolor rgb '#56B4E9' linewidth 2.0 dashtype (9, 3, 2, 3, 2, 3) pointtype 7
set style line 7 linecolor rgb '#882255' linewidth 2.0 dashtype (5, 3) pointtype 3
set style line 8 linecolor rgb '#777777' linewidth 2.0 dashtype (16, 3, 5, 3) pointtype 2
set style line 9 linecolor rgb '#000000' linewidth 1.3 dashtype solid pointtype 7
set style line 10 linecolor rgb '#808080' linewidth 1.0 dashtype solid pointtype 1

# Variants of a style keep its colour.
array open_symbol[10] = [4, 8, 12, 10, 14, 6, 1, 1, 6, 2]
array variant_dash[4] = ['.', '-', '-.', '_']

# Where models are compared, a symbol tells the value of another varied key.
array extra_symbol[9] = [6, 8, 4, 12, 10, 14, 1, 2, 3]
extra_size = 1.6
symbols_per_line = 5

# Maps: viridis, which is even in lightness, and grey where there is no value.
map_palette = 'set palette defined (0 "#440154", 1 "#472d7b", 2 "#3b528b", 3 "#2c728e", 4 "#21918c", 5 "#28ae80", 6 "#5ec962", 7 "#addc30", 8 "#fde725")'
eval map_palette
# A difference runs from blue through white, at zero, to red.
difference_palette = 'set palette defined (0 "#2166ac", 1 "#92c5de", 2 "#f7f7f7", 3 "#f4a582", 4 "#b2182b")'
notice_colour = '#b2182b'
missing_colour = '#8c8c8c'
set style arrow 1 head filled size screen 0.9 / width, 22 fixed linecolor rgb '#000000' linewidth 0.8
set style arrow 2 head filled size screen 0.9 / width, 22 fixed linecolor rgb '#ffffff' linewidth 2.0

set style line 11 linecolor rgb '#e6e6e6' linewidth 0.7 dashtype solid
frame = 'set border 31 linewidth 1; set xtics; set ytics; set cbtics; set tics out nomirror scale 0.5, 0.25; unset key'
# SVG measures distances in unscaled letters.
frame = frame . '; wide = format eq "svg" ? 2.5 : 1; set key off samplen 3 * wide'
frame = frame . '; set xtics offset 0, 1 - wide; set ytics offset 1 - wide, 0; set cbtics offset wide - 1, 0'
set errorbars 0.6
set key Left reverse samplen 3
set clip two
set datafile separator ','
