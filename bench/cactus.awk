# Draws a cactus plot from the runs of engines.sh, sorted by time.

BEGIN {
	left = 70; right = 560; top = 20; bottom = 340; shortest = 1 # ms
	engines = split("auto product gini cadical plain", engine, " ")
	split("auto;product;gini;CaDiCaL;gini, plain encoding", title, ";")
	split("#0072b2 #009e73 #d55e00 #cc79a7 #666666", colour, " ")
	split("none;7 3;none;2 3;7 3 2 3", dashes, ";")
}

$3 == "auto" { problems++ }
$4 != "" { ms[$3, ++solved[$3]] = $4 }

function x(count) { return left + (right - left) * count / problems }
function y(time) { return bottom - (bottom - top) * log((time < shortest ? shortest : time) / shortest) / log(limit / shortest) }
function line(x1, y1, x2, y2, style) { printf "<path d=\"M%.1f %.1fL%.1f %.1f\" %s/>\n", x1, y1, x2, y2, style }
function text(at, height, anchor, words) { printf "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\">%s</text>\n", at, height, anchor, words }

END {
	print "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 780 390\" font-family=\"sans-serif\" font-size=\"13\">"
	print "<title>Batches solved by each engine within a time</title>"
	print "<rect width=\"780\" height=\"390\" fill=\"white\"/>"
	for (time = shortest; time <= limit; time *= 10) {
		line(left, y(time), right, y(time), "stroke=\"#ddd\"")
		text(left - 8, y(time) + 4, "end", time < 999 ? time " ms" : time / 1000 " s")
	}
	for (count = 0; count <= problems; count += 10) {
		line(x(count), top, x(count), bottom, "stroke=\"#eee\"")
		text(x(count), bottom + 18, "middle", count)
	}
	text((left + right) / 2, bottom + 40, "middle", "batches solved, of " problems ", within that CPU time for each")
	for (i = 1; i <= engines; i++) {
		style = "fill=\"none\" stroke-width=\"2\" stroke=\"" colour[i] "\" stroke-dasharray=\"" dashes[i] "\""
		points = ""
		for (count = 1; count <= solved[engine[i]]; count++)
			points = points sprintf(" %.1f,%.1f", x(count), y(ms[engine[i], count]))
		print "<polyline points=\"" substr(points, 2) "\" " style "/>"
		line(right + 15, top + 22 * i - 4, right + 45, top + 22 * i - 4, style)
		text(right + 52, top + 22 * i, "start", title[i] ": " solved[engine[i]] + 0)
	}
	print "</svg>"
}
