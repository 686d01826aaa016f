package io.aeredis.cli.options;

/** The texts of --help and --version. */
public final class Usage {
    /** Scripts read this number to learn which options they may use, so it is that of the Redis that is matched. */
    public static final String VERSION = "redis-cli 7.2.6";

    private static final int SYNOPSIS_WIDTH = 27;

    private Usage() {}

    public static String text() {
        return VERSION + " (Aeredis)\n\nUsage: redis-cli [options] [command [argument ...]]\n" + options(false)
                + "\nWith no command, it prompts for commands, or reads them from standard input, one on a line.\n";
    }

    /** Lists either the options of --cluster, or all the others. */
    public static String options(boolean ofCluster) {
        StringBuilder text = new StringBuilder();
        for (Option option : Option.values()) {
            if (option.spelling().startsWith("--cluster-") == ofCluster) {
                int gap = SYNOPSIS_WIDTH - option.synopsis().length();
                String fallback = option.fallback();
                text.append("  ")
                        .append(option.synopsis())
                        .append(gap > 0 ? " ".repeat(gap) : "\n  " + " ".repeat(SYNOPSIS_WIDTH))
                        .append(option.summary())
                        .append(
                                fallback == null || fallback.isBlank() || fallback.equals("0")
                                        ? ""
                                        : " [" + fallback + "]")
                        .append('\n');
            }
        }
        return text.toString();
    }
}
