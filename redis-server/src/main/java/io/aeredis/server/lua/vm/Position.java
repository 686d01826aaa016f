package io.aeredis.server.lua.vm;

/** A line of a chunk. */
public record Position(String chunk, int line) {
    @Override
    public String toString() {
        return chunk + ":" + line;
    }
}
