package io.aeredis.persist;

import java.io.IOException;
import java.nio.file.Path;

/**
 * The files of one log. A crash at any moment leaves them fit for {@link #replay}. One thread uses it.
 *
 * <p>Appending starts with {@link #resume}, for files that have just been replayed, or else with a rewrite.
 */
public interface AppendLog extends AutoCloseable {
    /** Where the caller writes a new base, and the name that it gives it once it is whole and synced. */
    record NewBase(Path temporary, Path target) {}

    /** Tells whether there is anything to replay, after taking over a log in an older layout if there is one. */
    boolean find() throws IOException;

    /**
     * Hands over the base and all commands after it.
     *
     * @param cutsTornEnd whether a last command or transaction that is incomplete is cut off, and is no error
     * @throws IOException with a message that names the file, the offset and the cause
     */
    void replay(ReplayTarget target, boolean cutsTornEnd) throws IOException;

    /** Lets the writer go on where the files end. */
    void resume() throws IOException;

    LogWriter writer();

    /**
     * Marks the instant that a new base is to show.
     *
     * @param asSnapshot whether the base will be a snapshot, and not commands
     * @param appends whether commands will follow it. If the writer was not in use, they count only once the rewrite
     *     has finished, since they do not follow from the old files.
     */
    NewBase beginRewrite(boolean asSnapshot, boolean appends) throws IOException;

    /** Makes the new base count. The files that it replaces become history. */
    void finishRewrite() throws IOException;

    /** Follows a rewrite that failed at any step, or was cancelled. A writer that it had put to use is idle again. */
    void abandonRewrite();

    void removeHistory() throws IOException;

    /** Returns the size of the base and of all that has been written after it. */
    long sizeBytes();

    long baseBytes();

    /** Releases all files and threads. What has not been flushed is dropped. */
    @Override
    void close();
}
