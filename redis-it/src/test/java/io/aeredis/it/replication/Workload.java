package io.aeredis.it.replication;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;

/** Seeded writes of every type, many of which must be propagated as something else. */
final class Workload {
    /** In these, # is a small random number. Commands with a comma between them are sent together. */
    private static final List<String> WRITES = List.of("""
            SET s# v#; SET s# v# EX 9000; GETEX s# PX 9000000; GETDEL s#; GETSET s# v; APPEND s# text; SETBIT s# # 1
            INCR n#; INCRBYFLOAT f# 0.25; MSET s# a s# b; BITOP XOR s# s# s#; PFADD p# e#; EXPIRE l# 9000; PERSIST l#
            RPUSH l# a b #; LPOP l#; LMOVE l# l# LEFT RIGHT; LMPOP 2 l# l# RIGHT COUNT 2; RPUSH q a,BLPOP q 0
            SADD e# # # m#; SPOP e#; SPOP e# 2; SUNIONSTORE e# e# e#; SORT e# ALPHA STORE l#
            HSET h# f# #; HDEL h# f#; HINCRBYFLOAT h# f# 1.5; ZADD z# # m# # m#; ZPOPMIN z#; ZINCRBY z# 0.5 m#
            ZUNIONSTORE z# 2 z# z#; GEOADD g# 13.# 38.# m#; XADD stream MAXLEN ~ 300 * f #; XTRIM stream MINID ~ 1
            XREADGROUP GROUP group c# COUNT 2 STREAMS stream >; XAUTOCLAIM stream group c# 0 0 COUNT 2
            DEL z# h#; COPY h# h# REPLACE; PUBLISH news #; SELECT 9,INCR n#,SELECT 0
            MULTI,INCR n#,SELECT 9,RPUSH l# #,SELECT 0,SPOP e#,EXEC
            EVAL redis.call('incr',KEYS[1])redis.call('spop',KEYS[2]) 2 n# e#""".split("; |\n"));

    /** Those after 7.2. Redis 7.4 refuses most from a client, but must accept what they are propagated as. */
    private static final List<String> LATER_WRITES = List.of("""
            HEXPIRE h# 9000 FIELDS 2 f# f#; HPEXPIRE h# 0 FIELDS 1 f#; HPERSIST h# FIELDS 1 f#; HGETDEL h# FIELDS 1 f#
            HSETEX h# EX 9000 FIELDS 2 f# # f# #; HSETEX h# KEEPTTL FIELDS 1 f# #; HGETEX h# FIELDS 1 f# PX 9000000
            SET s# v# IFNE v#; DELEX s# IFEQ v#; DELIFEQ s# v#; MSETEX 2 s# a s# b EX 9000; BITOP DIFF s# s# s#
            XGROUP CREATE d group 0 MKSTREAM,XADD d 0-* f v,XREADGROUP GROUP group c STREAMS d >
            XDELEX d DELREF IDS 2 0-# 0-1#; XACKDEL d group IDS 2 0-# 0-1#""".split("; |\n"));

    private final Random random;
    private final List<String> writes = new ArrayList<>(WRITES);

    Workload(long seed) {
        random = new Random(seed);
    }

    Workload withLaterCommands() {
        writes.addAll(LATER_WRITES);
        return this;
    }

    void prepare(Node master) throws IOException {
        master.run("XGROUP CREATE stream group 0 MKSTREAM");
        master.client.call(
                "FUNCTION",
                "LOAD",
                "#!lua name=library\nredis.register_function{function_name='answer',"
                        + " callback=function() return 42 end, flags={'no-writes'}}");
        byte[] noise = new byte[60_000];
        random.nextBytes(noise);
        master.run("SET large " + HexFormat.of().formatHex(noise));
        write(master);
    }

    /** Sends a few hundred writes. Some may be refused, as a copy of a key onto itself is. */
    void write(Node master) throws IOException {
        int sent = 0;
        for (int i = 0; i < 300; i++) {
            String commands = Pattern.compile("#")
                    .matcher(writes.get(random.nextInt(writes.size())))
                    .replaceAll(unused -> Integer.toString(random.nextInt(20)));
            for (String command : commands.split(commands.startsWith("EVAL") ? "\n" : ",", -1)) {
                master.client.send(List.of(command.split(" ", -1)));
                sent++;
            }
        }
        for (int i = 0; i < sent; i++) {
            master.client.read();
        }
    }

    void writeUntil(Node master, String what, Node.Condition condition) throws IOException {
        Node.await(what, () -> {
            write(master);
            return condition.holds();
        });
    }
}
