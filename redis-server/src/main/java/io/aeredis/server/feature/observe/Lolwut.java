package io.aeredis.server.feature.observe;

import io.aeredis.server.command.Call;
import io.aeredis.server.info.Version;

/** LOLWUT draws the wind: lines of air that bend around a round stone, as in a flow without friction. */
final class Lolwut {
    private static final int MAX_SIDE = 500;
    private static final double LINES_PER_RADIUS = 2.5;

    private Lolwut() {}

    static void reply(Call call) {
        int first = 1;
        if (call.argCount() >= 3 && call.arg(1).is("VERSION")) {
            call.args().integer(2);
            first = 3;
        }
        String drawing = draw(side(call, first, 72), side(call, first + 1, 22));
        call.reply()
                .verbatim(
                        "txt",
                        drawing + "\nWind around a stone. Aeredis " + Version.AEREDIS + ", Redis ver. " + Version.REDIS
                                + "\n");
    }

    private static int side(Call call, int index, int usual) {
        return index < call.argCount() ? (int) Math.max(1, Math.min(call.args().integer(index), MAX_SIDE)) : usual;
    }

    private static String draw(int columns, int rows) {
        double radius = Math.min(rows, columns / 2.0) / 4;
        StringBuilder text = new StringBuilder();
        for (int row = 0; row < rows; row++) {
            for (int column = 0; column < columns; column++) {
                // A character is about twice as high as it is wide.
                double x = (column + 0.5 - columns / 2.0) / 2 / radius;
                text.append(mark(x, (row - rows / 2.0) / radius, 1 / radius));
            }
            text.append('\n');
        }
        return text.toString();
    }

    /** Picks the character whose ink lies at the height where a line crosses the cell. The stone's radius is 1. */
    private static char mark(double x, double top, double height) {
        if (Math.hypot(x, top + height / 2) < 1) {
            return '#';
        }
        double above = flow(x, top);
        double below = flow(x, top + height);
        double line = Math.floor(below);
        return line > above ? "'-._".charAt((int) (3.99 * (line - above) / (below - above))) : ' ';
    }

    /** Returns the stream function, scaled so that a line runs wherever it is whole. */
    private static double flow(double x, double y) {
        return y * (1 - 1 / Math.max(x * x + y * y, 1)) * LINES_PER_RADIUS + 0.5;
    }
}
