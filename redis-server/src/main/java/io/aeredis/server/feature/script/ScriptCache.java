package io.aeredis.server.feature.script;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.info.Counter;
import io.aeredis.server.info.Info;
import io.aeredis.server.lua.value.LuaFunction;
import io.aeredis.server.lua.vm.Lua;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * The compiled scripts. Those of SCRIPT LOAD stay. Those that only EVAL has brought are bounded, since a client that
 * builds each script anew would otherwise fill the memory; the least recently used goes first.
 */
final class ScriptCache {
    private static final int MAX_EVICTABLE = 500;
    private static final long MAX_EVICTABLE_BYTES = 32L << 20;

    private record Cached(Script script, int sourceBytes) {}

    private final Map<Slice, Cached> loaded = new HashMap<>();
    private final Map<Slice, Cached> evictable = new LinkedHashMap<>(16, 0.75f, true);
    private final Supplier<Engine> engines;
    private final Counter evictions;
    private Engine engine;
    private long evictableBytes;

    /** A request asks for its script several times, and the next often wants the same. */
    private Slice lastDigest = new Slice();

    private Script last;

    ScriptCache(Supplier<Engine> engines, Info info) {
        this.engines = engines;
        this.evictions = info.counter("evicted_scripts");
    }

    /** Returns null if there is no such script. */
    Script find(Slice digest) {
        if (last != null && lastDigest.equals(digest)) {
            return last;
        }
        Cached cached = lookUp(digest);
        if (cached == null) {
            cached = lookUp(Slice.of(digest.toString().toLowerCase(Locale.ROOT)));
        }
        last = cached == null ? null : cached.script();
        lastDigest = last == null ? lastDigest : digest.copy();
        return last;
    }

    /** Returns the script with this source, compiling it if it is new. */
    Script add(Slice source, boolean stays) {
        if (engine == null) {
            engine = engines.get().forScripts();
        }
        String name = engine.digests.of(source);
        Slice digest = Slice.of(name);
        Cached cached = lookUp(digest);
        last = null;
        if (cached == null) {
            ScriptFlags flags = ScriptFlags.of(source);
            LuaFunction body = engine.compile(
                    source, "@user_script", engine.lua.globals(), "Error compiling script (new function): ");
            cached = new Cached(new Script(name, engine, body, flags, false), source.length());
            if (!stays) {
                makeRoom(sizeOf(cached));
            }
            evictable.put(digest, cached);
            evictableBytes += sizeOf(cached);
        }
        if (stays && evictable.remove(digest) != null) {
            evictableBytes -= sizeOf(cached);
            loaded.put(digest, cached);
        }
        return cached.script();
    }

    /** Forgets all scripts, and whatever they have left in their Lua state. */
    void clear() {
        loaded.clear();
        evictable.clear();
        evictableBytes = 0;
        engine = null;
        last = null;
    }

    int size() {
        return loaded.size() + evictable.size();
    }

    long sourceBytes() {
        return all().mapToLong(Cached::sourceBytes).sum();
    }

    long codeBytes() {
        return Lua.sizeOf(all().map(cached -> cached.script().body()).toList());
    }

    private Stream<Cached> all() {
        return Stream.concat(loaded.values().stream(), evictable.values().stream());
    }

    private Cached lookUp(Slice digest) {
        Cached cached = loaded.get(digest);
        return cached != null ? cached : evictable.get(digest);
    }

    private void makeRoom(long bytes) {
        Iterator<Cached> oldestFirst = evictable.values().iterator();
        while (oldestFirst.hasNext()
                && (evictable.size() >= MAX_EVICTABLE || evictableBytes + bytes > MAX_EVICTABLE_BYTES)) {
            evictableBytes -= sizeOf(oldestFirst.next());
            oldestFirst.remove();
            evictions.increment();
        }
    }

    private static long sizeOf(Cached cached) {
        return cached.sourceBytes() + cached.script().body().ownBytes();
    }
}
