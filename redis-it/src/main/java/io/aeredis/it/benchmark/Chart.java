package io.aeredis.it.benchmark;

import java.util.Collections;
import java.util.Locale;
import java.util.Map;

/** Draws ratios of throughput as bars, in SVG. */
final class Chart {
    private static final int WIDTH = 680;
    private static final int LEFT = 150;
    private static final int TOP = 40;
    private static final int ROW = 22;
    private static final int LONGEST_BAR = 480;

    private Chart() {}

    static String draw(Map<String, Double> ratios) {
        double unit = LONGEST_BAR / Math.max(1, Collections.max(ratios.values()));
        int bottom = TOP + ROW * ratios.size();
        StringBuilder svg = new StringBuilder();
        line(
                svg,
                "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' style='font: 13px sans-serif'>",
                WIDTH,
                bottom + 30);
        line(svg, "<rect width='100%%' height='100%%' fill='white'/>");
        line(svg, "<text x='%d' y='24' font-weight='bold'>Requests a second, as a multiple of Redis's</text>", LEFT);
        int y = TOP;
        for (Map.Entry<String, Double> bar : ratios.entrySet()) {
            double ratio = bar.getValue();
            String colour = ratio < 1 ? "#d9822b" : "#3b78b5";
            line(svg, "<text x='%d' y='%d' text-anchor='end'>%s</text>", LEFT - 8, y + 14, bar.getKey());
            line(svg, "<rect x='%d' y='%d' width='%.0f' height='16' fill='%s'/>", LEFT, y + 2, ratio * unit, colour);
            line(svg, "<text x='%.0f' y='%d'>%.2f</text>", LEFT + Math.max(ratio, 1) * unit + 6, y + 14, ratio);
            y += ROW;
        }
        line(svg, "<path d='M%.0f %dV%d' stroke='black' stroke-dasharray='3'/>", LEFT + unit, TOP - 4, bottom + 4);
        line(svg, "<text x='%.0f' y='%d' text-anchor='middle'>Redis</text>", LEFT + unit, bottom + 20);
        return svg.append("</svg>\n").toString();
    }

    @SuppressWarnings("AnnotateFormatMethod") // The annotation would be a dependency.
    private static void line(StringBuilder svg, String format, Object... values) {
        svg.append(String.format(Locale.ROOT, format, values)).append('\n');
    }
}
