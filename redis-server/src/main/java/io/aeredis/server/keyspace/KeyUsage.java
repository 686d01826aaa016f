package io.aeredis.server.keyspace;

import io.aeredis.ds.Entry;
import java.util.random.RandomGenerator;

/**
 * The meaning of the 24 bits that each key has for its use.
 *
 * <pre>
 * by recency:    | the second of its last use (24) |
 * by frequency:  | the minute of its last use (16) | count (8) |
 * </pre>
 *
 * Both clocks wrap around. The count is logarithmic: the higher it is, the less likely a use is to raise it. It falls
 * by one for each period without a use.
 */
public final class KeyUsage {
    public static final int UNKNOWN = -1;
    public static final int MAX_FREQUENCY = 255;

    /** What eviction goes by. Without either, recency is recorded but not saved. */
    public enum Measure {
        NONE,
        RECENCY,
        FREQUENCY
    }

    private static final int SECONDS_MASK = (1 << 24) - 1;
    private static final int MINUTES_MASK = (1 << 16) - 1;

    /** Above zero, or a new key would be evicted before it had a chance to be used. */
    private static final int FIRST_FREQUENCY = 5;

    private final RandomGenerator random;
    private Measure measure = Measure.NONE;
    private long logFactor;
    private int decayMinutes;
    private int seconds;
    private int minutes;

    KeyUsage(RandomGenerator random) {
        this.random = random;
    }

    public void setMeasure(Measure measure) {
        this.measure = measure;
    }

    public void setLogFactor(long logFactor) {
        this.logFactor = logFactor;
    }

    /** Sets the period of decay, or none with 0. */
    public void setDecayMinutes(long decayMinutes) {
        this.decayMinutes = (int) decayMinutes;
    }

    public boolean countsFrequency() {
        return measure == Measure.FREQUENCY;
    }

    public int idleSeconds(int access) {
        return (seconds - access) & SECONDS_MASK;
    }

    public int frequency(int access) {
        int idleMinutes = (minutes - (access >>> Byte.SIZE)) & MINUTES_MASK;
        return Math.max(0, (access & MAX_FREQUENCY) - (decayMinutes == 0 ? 0 : idleMinutes / decayMinutes));
    }

    public int idleSecondsToSave(Entry entry) {
        return measure == Measure.RECENCY ? idleSeconds(entry.access()) : UNKNOWN;
    }

    public int frequencyToSave(Entry entry) {
        return countsFrequency() ? frequency(entry.access()) : UNKNOWN;
    }

    /** Gives a key the figure that is being recorded. If that one is {@link #UNKNOWN}, the key counts as new. */
    public void restore(Entry entry, long idleSeconds, int frequency) {
        if (countsFrequency()) {
            entry.setAccess(withFrequency(frequency < 0 ? FIRST_FREQUENCY : frequency));
        } else {
            entry.setAccess((seconds - (int) Math.min(Math.max(idleSeconds, 0), SECONDS_MASK)) & SECONDS_MASK);
        }
    }

    int clock() {
        return seconds;
    }

    void setTime(long epochMillis) {
        seconds = (int) (epochMillis / 1000) & SECONDS_MASK;
        minutes = (int) (epochMillis / 60_000) & MINUTES_MASK;
    }

    int ofNewKey() {
        return countsFrequency() ? withFrequency(FIRST_FREQUENCY) : seconds;
    }

    void touch(Entry entry) {
        int access = countsFrequency() ? withFrequency(raised(frequency(entry.access()))) : seconds;
        // Not writing the same value again keeps the cache line of a read clean.
        if (entry.access() != access) {
            entry.setAccess(access);
        }
    }

    private int raised(int frequency) {
        long odds = Math.max(frequency - FIRST_FREQUENCY, 0) * logFactor + 1;
        return frequency < MAX_FREQUENCY && random.nextDouble() * (double) odds < 1 ? frequency + 1 : frequency;
    }

    private int withFrequency(int frequency) {
        return minutes << Byte.SIZE | frequency;
    }
}
