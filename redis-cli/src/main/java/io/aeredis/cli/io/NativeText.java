package io.aeredis.cli.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Converts between the strings that the JVM has decoded and the bytes that the user gave. */
public final class NativeText {
    private static final Charset CHARSET = Charset.forName(System.getProperty("sun.jnu.encoding", "UTF-8"));
    private static final Path COMMAND_LINE = Path.of("/proc/self/cmdline");
    private static final char UNDECODED = '\ufffd';

    private NativeText() {}

    public static String toBytes(String text) {
        return new String(text.getBytes(CHARSET), ISO_8859_1);
    }

    public static Path path(String bytes) {
        try {
            return Path.of(new String(bytes.getBytes(ISO_8859_1), CHARSET));
        } catch (InvalidPathException e) {
            throw new Abort("The file name '" + bytes + "' is not valid in " + CHARSET);
        }
    }

    /** Returns the program's arguments, which may be binary. */
    public static List<String> arguments(String[] decoded) {
        List<String> arguments = new ArrayList<>();
        for (String argument : decoded) {
            if (argument.indexOf(UNDECODED) >= 0 && Files.exists(COMMAND_LINE)) {
                List<String> all = undecodedCommandLine();
                return all.subList(all.size() - decoded.length, all.size());
            }
            arguments.add(toBytes(argument));
        }
        return arguments;
    }

    /** Returns a variable of the environment, or null. */
    public static String variable(String name) {
        String value = System.getenv(name);
        return value == null ? null : toBytes(value);
    }

    private static List<String> undecodedCommandLine() {
        try {
            String text = Files.readString(COMMAND_LINE, ISO_8859_1);
            return List.of(text.substring(0, text.length() - 1).split("\0", -1));
        } catch (IOException e) {
            throw new Abort("An argument is not valid in " + CHARSET + "; pass it with -x or --quoted-input");
        }
    }
}
