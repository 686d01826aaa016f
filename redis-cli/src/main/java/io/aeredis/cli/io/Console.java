package io.aeredis.cli.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;

/** The standard streams. Output is buffered until {@link #flush}, or until something goes to standard error. */
public final class Console {
    private static final int BROKEN_PIPE_STATUS = 141;
    private static final long PROGRESS_NANOS = 250_000_000;

    private final OutputStream output = new BufferedOutputStream(new FileOutputStream(FileDescriptor.out), 1 << 16);
    private final Lines lines = new Lines(System.in);
    private final boolean inputIsTerminal;
    private final boolean outputIsTerminal;
    private final boolean errorIsTerminal;
    private long lastProgressNanos = System.nanoTime();
    private boolean showsProgress;

    private Console(boolean inputIsTerminal, boolean outputIsTerminal, boolean errorIsTerminal) {
        this.inputIsTerminal = inputIsTerminal;
        this.outputIsTerminal = outputIsTerminal;
        this.errorIsTerminal = errorIsTerminal;
    }

    /** The launcher says which streams are terminals, since the JDK cannot ask about one stream alone. */
    public static Console ofProcess() {
        return new Console(
                Boolean.getBoolean("aeredis.terminal.input"),
                Boolean.getBoolean("aeredis.terminal.output") || System.getenv("FAKETTY") != null,
                Boolean.getBoolean("aeredis.terminal.error"));
    }

    public boolean inputIsTerminal() {
        return inputIsTerminal;
    }

    public boolean outputIsTerminal() {
        return outputIsTerminal;
    }

    public boolean hasColors() {
        String terminal = System.getenv("TERM");
        return terminal != null && terminal.contains("xterm");
    }

    public InputStream input() {
        return System.in;
    }

    /** Prints a question and returns the answer, or null at the end of input. */
    public String ask(String question) throws IOException {
        show(question);
        return lines.next();
    }

    public void println(String line) {
        print(line + "\n");
    }

    public void print(String text) {
        write(text.getBytes(ISO_8859_1), text.length());
    }

    /** Prints at once. */
    public void show(String text) {
        print(text);
        flush();
    }

    public synchronized void write(byte[] bytes, int length) {
        clearProgress();
        try {
            output.write(bytes, 0, length);
        } catch (IOException e) {
            throw unwritable(e);
        }
    }

    public synchronized void flush() {
        try {
            output.flush();
        } catch (IOException e) {
            throw unwritable(e);
        }
    }

    public synchronized void error(String line) {
        clearProgress();
        try {
            output.flush();
        } catch (IOException ignored) {
            // The message matters more, and may be about just this.
        }
        toStandardError(line + "\n");
    }

    /** Whether someone watches standard error, and {@link #progress} has not been called for a moment. */
    public synchronized boolean wantsProgress() {
        return errorIsTerminal && System.nanoTime() - lastProgressNanos > PROGRESS_NANOS;
    }

    /** Shows a line that the next output erases. */
    public synchronized void progress(String line) {
        flush();
        toStandardError("\r" + line + "\033[K");
        lastProgressNanos = System.nanoTime();
        showsProgress = true;
    }

    public synchronized void clearProgress() {
        if (showsProgress) {
            showsProgress = false;
            toStandardError("\r\033[K");
        }
    }

    private static void toStandardError(String text) {
        System.err.write(text.getBytes(ISO_8859_1), 0, text.length());
        System.err.flush();
    }

    /** A reader that has seen enough, such as head, is no cause for a message. */
    private static Abort unwritable(IOException e) {
        return "Broken pipe".equals(e.getMessage())
                ? new Abort(null, BROKEN_PIPE_STATUS)
                : new Abort("Error writing to standard output: " + Abort.reason(e));
    }
}
