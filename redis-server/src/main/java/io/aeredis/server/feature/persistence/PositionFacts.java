package io.aeredis.server.feature.persistence;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.number.Longs;
import io.aeredis.server.spi.Persistence;
import java.util.Map;
import java.util.Optional;

/** The facts in which a snapshot records its place in the replication stream. */
final class PositionFacts {
    private static final String DATABASE = "repl-stream-db";
    private static final String ID = "repl-id";
    private static final String OFFSET = "repl-offset";

    private final int databaseCount;
    private int database = -1;
    private String id;
    private long offset = -1;

    PositionFacts(int databaseCount) {
        this.databaseCount = databaseCount;
    }

    static void record(Persistence.Position position, Map<String, String> facts) {
        facts.put(DATABASE, Integer.toString(position.database()));
        facts.put(ID, position.id());
        facts.put(OFFSET, Long.toString(position.offset()));
    }

    /** Takes any fact of a file, and returns the position with the one that completes it. */
    Optional<Persistence.Position> read(String name, Slice value) {
        boolean wasWhole = isWhole();
        long parsed = Longs.parse(value);
        long number = Longs.isValid(parsed, value) ? parsed : -1;
        if (name.equals(DATABASE) && number >= 0 && number < databaseCount) {
            database = (int) number;
        } else if (name.equals(ID) && value.toString().matches("\\p{Alnum}{40}")) {
            id = value.toString();
        } else if (name.equals(OFFSET)) {
            offset = number;
        }
        return isWhole() && !wasWhole ? Optional.of(new Persistence.Position(id, offset, database)) : Optional.empty();
    }

    int database() {
        return Math.max(database, 0);
    }

    private boolean isWhole() {
        return database >= 0 && id != null && offset >= 0;
    }
}
