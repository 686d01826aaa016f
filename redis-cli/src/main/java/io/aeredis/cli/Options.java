package io.aeredis.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.charset.Charset;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** The command line of redis-cli. */
final class Options {
    static final String USAGE = """
            Usage: redis-cli [options] [command [argument ...]]
              -h <host>       Host to connect to (default 127.0.0.1).
              -p <port>       Port to connect to (default 6379).
              -s <socket>     Unix socket, in place of host and port.
              -a <password>   Password; REDISCLI_AUTH keeps it out of the process list.
              -n <database>   Database number.
              -2, -3          Protocol version.
              --raw           Print replies as they are (the default when output is no terminal).
              --no-raw        Print replies with types and quotes.
              --help          Print this text.
            With no command, it reads commands from standard input, one on a line.""";

    /** The JVM has decoded the arguments with this. */
    private static final Charset NATIVE = Charset.forName(System.getProperty("sun.jnu.encoding", "UTF-8"));

    String host = "127.0.0.1";
    int port = 6379;
    String socket;
    String password;
    int database;
    boolean resp3;
    boolean raw;
    boolean help;
    List<String> command = List.of();

    /** Reads the arguments; an {@link IllegalArgumentException} says what is wrong with them. */
    Options(List<String> arguments, String passwordFromEnvironment, boolean outputIsTerminal) {
        password = passwordFromEnvironment == null ? null : toWire(passwordFromEnvironment);
        raw = !outputIsTerminal;
        Deque<String> rest = new ArrayDeque<>(arguments);
        while (!rest.isEmpty() && rest.getFirst().startsWith("-")) {
            read(rest.removeFirst(), rest);
        }
        command = rest.stream().map(Options::toWire).toList();
    }

    /** Returns the server's address as people write it. */
    String target() {
        return socket != null ? socket : (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
    }

    private void read(String option, Deque<String> rest) {
        switch (option) {
            case "-h" -> host = value(option, rest);
            case "-p" -> port = number(option, rest, 65535);
            case "-s" -> socket = value(option, rest);
            case "-a", "--pass" -> password = toWire(value(option, rest));
            case "-n" -> database = number(option, rest, Integer.MAX_VALUE);
            case "-2", "-3" -> resp3 = option.equals("-3");
            case "--raw", "--no-raw" -> raw = option.equals("--raw");
            case "--help" -> help = true;
            default -> throw unrecognized(option);
        }
    }

    private static String value(String option, Deque<String> rest) {
        if (rest.isEmpty()) {
            throw unrecognized(option);
        }
        return rest.removeFirst();
    }

    private static int number(String option, Deque<String> rest, int max) {
        String text = value(option, rest);
        if (!text.matches("\\d{1,10}") || Long.parseLong(text) > max) {
            throw new IllegalArgumentException(
                    "Option " + option + " takes a number from 0 to " + max + ", not '" + text + "'");
        }
        return Integer.parseInt(text);
    }

    private static IllegalArgumentException unrecognized(String option) {
        return new IllegalArgumentException("Unrecognized option or bad number of args for: '" + option + "'");
    }

    private static String toWire(String argument) {
        return new String(argument.getBytes(NATIVE), ISO_8859_1);
    }
}
