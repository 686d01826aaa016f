package io.aeredis.cli.connection;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.aeredis.ae.resp.RespValue;
import io.aeredis.cli.format.Numbers;
import io.aeredis.cli.format.ReplyFormat;
import io.aeredis.cli.io.Abort;
import io.aeredis.cli.io.Console;
import io.aeredis.cli.io.Pause;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;

/** The replica's end of SYNC: a snapshot, which has either a length or an end mark, and then a stream of commands. */
public final class Replication {
    private static final String MARKED = "$EOF:";
    private static final int MARK_LENGTH = 40;

    private final Session session;
    private final Console console;
    private final InputStream input;

    /** Takes the bytes of a snapshot. */
    interface Sink {
        void write(byte[] bytes, int length) throws IOException;
    }

    public Replication(Session session, Console console) {
        this.session = session;
        this.console = console;
        input = session.client().input();
    }

    /** Sends a REPLCONF, and returns whether the server accepted it. */
    public boolean configure(String name, String value) throws IOException {
        console.error("sending REPLCONF " + name + " " + value);
        if (session.call("REPLCONF", name, value) instanceof RespValue.Failure failure) {
            console.error("REPLCONF " + name + " error: " + failure.text());
            return false;
        }
        return true;
    }

    /** After SYNC has been queued, copies the snapshot. Returns the line that reports the success. */
    String fetch(String destination, Sink sink) throws IOException {
        String header = readHeader();
        boolean marked = header.startsWith(MARKED);
        console.error("SYNC sent to master, writing "
                + (marked ? "bytes of bulk transfer until EOF marker" : header.substring(1) + " bytes") + " to '"
                + destination + "'");
        long size = copy(header, sink);
        return "Transfer finished with success" + (marked ? " after " + size + " bytes" : ".");
    }

    /** After SYNC or PSYNC has been queued, skips the snapshot and prints commands until the connection fails. */
    public void printStream() throws IOException {
        String header = readHeader();
        if (header.startsWith("+")) {
            console.error("PSYNC replied " + header);
        }
        if (header.startsWith("+CONTINUE")) {
            console.error("Partial resync with master...\nPartial resync done. Logging commands from master.");
        } else {
            skipSnapshot(header.startsWith("+") ? readHeader() : header);
        }
        while (true) {
            console.show(ReplyFormat.csv(session.read()) + "\n");
        }
    }

    private void skipSnapshot(String header) throws IOException {
        boolean marked = header.startsWith(MARKED);
        console.error("Full resync with master, discarding "
                + (marked
                        ? "bytes of bulk transfer until EOF marker..."
                        : header.substring(1) + " bytes of bulk transfer..."));
        long size = copy(header, (bytes, length) -> {});
        console.error("Full resync done" + (marked ? " after " + (size + MARK_LENGTH) + " bytes" : "")
                + ". Logging commands from master.");
        if (marked) {
            // The master holds its stream back until an ACK, and misses one that comes before it has wound up the
            // transfer.
            Pause.seconds(1);
            console.error("sending REPLCONF ACK 0");
            session.client().send(List.of("REPLCONF", "ACK", "0"));
        }
    }

    /** Passes over the empty lines with which a master keeps the connection alive. */
    private String readHeader() throws IOException {
        session.client().flush();
        StringBuilder line = new StringBuilder();
        for (int b = input.read(); b != '\n' || line.isEmpty(); b = input.read()) {
            if (b < 0) {
                throw new EOFException("Server closed the connection");
            } else if (b != '\n' && b != '\r') {
                line.append((char) b);
            }
        }
        if (!line.toString().matches("\\+.*|\\$\\d{1,18}|\\$EOF:.{" + MARK_LENGTH + "}")) {
            throw new Abort("SYNC with master failed: " + line);
        }
        return line.toString();
    }

    /** The last bytes are held back until it is known that they are not the mark. Returns the snapshot's size. */
    private long copy(String header, Sink sink) throws IOException {
        boolean marked = header.startsWith(MARKED);
        byte[] mark = marked ? header.substring(MARKED.length()).getBytes(ISO_8859_1) : new byte[0];
        long size = marked ? Long.MAX_VALUE : Long.parseLong(header.substring(1));
        byte[] buffer = new byte[1 << 16];
        long copied = 0;
        int held = 0;
        while (marked ? !Arrays.equals(buffer, 0, held, mark, 0, mark.length) : copied < size) {
            int count = input.read(buffer, held, (int) Math.min(buffer.length - held, size - copied));
            if (count < 0) {
                throw new EOFException("Server closed the connection before the end of the snapshot");
            }
            int ready = Math.max(held + count - mark.length, 0);
            sink.write(buffer, ready);
            held += count - ready;
            System.arraycopy(buffer, ready, buffer, 0, held);
            copied += ready;
            if (console.wantsProgress()) {
                console.progress(Numbers.bytes(copied) + (marked ? "" : " of " + Numbers.bytes(size)) + " received");
            }
        }
        return copied;
    }
}
