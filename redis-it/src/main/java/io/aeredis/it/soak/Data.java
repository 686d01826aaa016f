package io.aeredis.it.soak;

import io.aeredis.ae.resp.RespValue;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** Compares what servers hold: values, expiry times of keys and fields, consumer groups, and functions. */
final class Data {
    /** Opens every key, which removes what has expired, and returns the features of what is left. */
    private static final String SURVEY = """
            local seen, features = {}, {}
            local function note(feature)
              if not seen[feature] then seen[feature] = true table.insert(features, feature) end
            end
            for _, key in ipairs(redis.call('KEYS', '*')) do
              local type = redis.call('TYPE', key).ok
              if type ~= 'none' then note(type .. ' as ' .. redis.call('OBJECT', 'ENCODING', key)) end
              if redis.call('PTTL', key) > 0 then note('key with an expiry') end
              for _, field in ipairs(type == 'hash' and redis.call('HKEYS', key) or {}) do
                if redis.call('HPTTL', key, 'FIELDS', 1, field)[1] > 0 then note('field with an expiry') end
              end
              for _, group in ipairs(type == 'stream' and redis.call('XINFO', 'GROUPS', key) or {}) do
                if group[6] > 0 then note('pending entry') end
              end
            end
            return features""";

    private static final List<String> REQUIRED_FEATURES = List.of("""
            string as int, string as raw, list as listpack, list as quicklist, set as listpack, set as hashtable
            hash as listpack, hash as hashtable, zset as listpack, zset as skiplist, stream as stream
            key with an expiry, field with an expiry, pending entry""".split(", |\n"));

    private Data() {}

    /** Brings a master without clients to rest, and checks that what it has left is worth comparing. */
    static void settle(Node master, Findings findings) throws IOException {
        Node.pause(Requests.SHORT_LIFE_MILLIS + 100);
        // From here on, buffers that fill must not cost a key.
        master.call("CONFIG SET maxmemory 0");
        Set<String> features = new HashSet<>();
        for (int database = 0; database < Requests.DATABASES; database++) {
            master.call("SELECT " + database);
            features.addAll(Node.texts(master.call(List.of("EVAL", SURVEY, "0"))));
            // KEYS passes over expired keys, and leaves them to active expiry. SCAN removes them.
            master.call("SCAN 0 COUNT 100000000");
            findings.count(Soak.KEYS, ((RespValue.Int) master.call("DBSIZE")).value());
        }
        REQUIRED_FEATURES.stream()
                .filter(feature -> !features.contains(feature))
                .forEach(feature -> findings.fault("The data to compare has no " + feature));
    }

    static void compare(Node master, Node other, Findings findings) throws IOException {
        if (!master.call("DEBUG DIGEST").equals(other.call("DEBUG DIGEST"))) {
            Map<String, String> expected = digests(master);
            Map<String, String> found = digests(other);
            Set<String> keys = new TreeSet<>(expected.keySet());
            keys.addAll(found.keySet());
            keys.removeIf(key -> expected.getOrDefault(key, "").equals(found.get(key)));
            findings.fault("The data of " + other.name() + " differs from the master's in " + keys.size()
                    + " live keys: " + keys);
        }
        if (!master.call("FUNCTION LIST WITHCODE").equals(other.call("FUNCTION LIST WITHCODE"))) {
            findings.fault("The functions of " + other.name() + " differ from the master's");
        }
    }

    private static Map<String, String> digests(Node node) throws IOException {
        Map<String, String> digests = new TreeMap<>();
        for (int database = 0; database < Requests.DATABASES; database++) {
            node.call("SELECT " + database);
            List<String> keys = Node.texts(node.call("KEYS *"));
            List<String> request = new ArrayList<>(List.of("DEBUG", "DIGEST-VALUE"));
            request.addAll(keys);
            List<String> values = Node.texts(node.call(request));
            for (int i = 0; i < keys.size(); i++) {
                digests.put(database + "/" + keys.get(i), values.get(i));
            }
        }
        return digests;
    }
}
