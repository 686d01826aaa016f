package io.aeredis.server;

import static org.junit.jupiter.api.Assertions.assertFalse;

import io.aeredis.ae.resp.QuotedWords;
import io.aeredis.ae.resp.RespValue;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Data of every type, and uses of the commands that can change it. In a template, {@code @s} is the key of a string,
 * and n, p, l, e, h, z and x stand for a counter, sketch, list, set, hash, sorted set and stream.
 */
public final class Writes {
    public static final List<String> TEMPLATES = Stream.of("""
            SET @s v; SET @s v GET; SET @l v XX PX 40; SETNX new v; SETEX @s 9 v; PSETEX @s 9 v; GETSET @s v; GETDEL @s
            GETEX @s PX 30; GETEX @s PERSIST; GETEX @s PXAT 1; APPEND @s v; SETRANGE @s 2 v; MSET @s a @h b
            MSETNX new a; MSETEX 1 @s v PX 70; DELEX @s; INCR @n; DECR @n; INCRBY @n 9; DECRBY @n 9; INCRBYFLOAT @n 1.5
            SETBIT @s 900 1; BITFIELD @s INCRBY u8 0 1; BITOP NOT @s @s; PFADD @p z; PFMERGE @p @p; PFCOUNT @p
            PFDEBUG TODENSE @p; PFDEBUG GETREG @p; DELIFEQ @s text0
            LPUSH @l v; RPUSH @l v; LPUSHX @l v; RPUSHX @l v; LPOP @l; RPOP @l 2; LSET @l 0 v; LINSERT @l AFTER a v
            LREM @l 0 a; LTRIM @l 1 -1; LMOVE @l @l LEFT RIGHT; RPOPLPUSH @l @l; LMPOP 1 @l LEFT; BLPOP @l 0; BRPOP @l 0
            BLMOVE @l @l LEFT RIGHT 0; BRPOPLPUSH @l @l 0; BLMPOP 0 1 @l LEFT; SORT @e ALPHA STORE @l
            SADD @e v; SREM @e a; SPOP @e; SPOP @e 9; SMOVE @e @e a
            SINTERSTORE @l @e; SUNIONSTORE @h @e; SDIFFSTORE @e @e @e
            HSET @h a v; HMSET @h v v; HSETNX @h v v; HDEL @h a; HINCRBY @h a 1; HINCRBYFLOAT @h a 1.5
            HEXPIRE @h 1 FIELDS 1 a; HPEXPIRE @h 20 FIELDS 1 a; HEXPIREAT @h 1 FIELDS 1 a; HPEXPIREAT @h 1 FIELDS 1 a
            HPERSIST @h FIELDS 1 b; HGETDEL @h FIELDS 1 a; HGETEX @h PX 20 FIELDS 1 a; HSETEX @h PX 20 FIELDS 1 a v
            ZADD @z 9 v; ZINCRBY @z 1 a; ZREM @z a; ZPOPMIN @z; ZPOPMAX @z; BZPOPMIN @z 0; BZPOPMAX @z 0; ZMPOP 1 @z MIN
            BZMPOP 0 1 @z MAX; ZREMRANGEBYRANK @z 0 0; ZREMRANGEBYSCORE @z 1 1; ZREMRANGEBYLEX @z - +
            ZRANGESTORE @z @z 0 0; ZUNIONSTORE @z 2 @z @e
            ZINTERSTORE @z 2 @z @z; ZDIFFSTORE @z 2 @z @z; GEOADD @z 1 1 v
            GEOSEARCHSTORE @l @z FROMMEMBER a BYRADIUS 1 km; GEORADIUS @z 0 0 1 km STORE @l
            GEORADIUSBYMEMBER @z a 1 km STOREDIST @l
            XADD @x * f v; XADD @x MAXLEN 1 * f v; XDEL @x 1-1
            XTRIM @x MAXLEN 1; XSETID @x 9999999999999-0; XACK @x g 1-1
            XGROUP CREATE @x new 0; XGROUP SETID @x g 0; XGROUP DESTROY @x g; XGROUP CREATECONSUMER @x g new
            XGROUP DELCONSUMER @x g c; XREADGROUP GROUP g c STREAMS @x >; XREADGROUP GROUP g c STREAMS @x 0
            XCLAIM @x g d 0 1-1; XAUTOCLAIM @x g d 0 0; XDELEX @x IDS 1 1-1; XACKDEL @x g IDS 1 1-1
            DEL @l @s; UNLINK @z @x; EXPIRE @e 1; PEXPIRE @z 20; EXPIREAT @l 1; PEXPIREAT @x 1; PERSIST @s; RENAME @h @z
            RENAMENX @e new; MOVE @l 3; COPY @z @e REPLACE; COPY @x @x DB 3; RESTORE @l 0 @payload REPLACE
            RESTORE-ASKING @h 1 @payload REPLACE ABSTTL; SWAPDB 0 1""".split("; |\n")).toList();

    private static final Pattern KEY = Pattern.compile("@(\\w)\\b");
    private static final String WIDE = "w".repeat(100);

    private Writes() {}

    /** Fills a template in, given the number or name that ends each key. */
    public static String fill(String template, Function<Character, String> suffixes, String payload) {
        return KEY.matcher(template.replace("@payload", payload))
                .replaceAll(key -> key.group(1) + suffixes.apply(key.group(1).charAt(0)));
    }

    /** Returns the commands that make one key of each kind. Wide ones are too big for the packed encodings. */
    public static List<String> create(String suffix, boolean wide) {
        String extra = suffix + (wide ? WIDE : "");
        return Stream.of(
                        "SET @s text" + extra + " PX 600",
                        "SET @n 7",
                        "PFADD @p " + extra,
                        "RPUSH @l a b " + extra,
                        "SADD @e a b " + extra,
                        "HSET @h a 1 b 2 c " + extra,
                        "HPEXPIRE @h 500 FIELDS 1 b",
                        "ZADD @z 1 a 2 b 3 " + extra,
                        "XADD @x 1-1 f " + extra,
                        "XADD @x 2-1 f v",
                        "XGROUP CREATE @x g 0",
                        "XREADGROUP GROUP g c COUNT 1 STREAMS @x >")
                .map(template -> fill(template, kind -> suffix, ""))
                .toList();
    }

    /** Returns the commands that make keys so big that each is written in several steps. */
    public static List<String> createHuge(String suffix, Random random) {
        List<String> commands = new ArrayList<>(create(suffix, true));
        for (int i = 0; i < 60; i++) {
            byte[] noise = new byte[1500];
            random.nextBytes(noise);
            for (String start : List.of(
                    "APPEND @s ", "RPUSH @l ", "SADD @e ", "HSET @h " + i + " ", "ZADD @z 5 ", "XADD @x * f ")) {
                commands.add(fill(start, kind -> suffix, "") + HexFormat.of().formatHex(noise));
            }
        }
        return commands;
    }

    /** Returns a key's DUMP, quoted for a command. */
    public static String dump(TestClient client, String key) {
        return QuotedWords.quote(client.call("DUMP " + key));
    }

    /** Sends all commands before it reads any reply. */
    public static void pipeline(TestClient client, List<String> commands) {
        commands.forEach(client::send);
        commands.forEach(command -> assertFalse(client.readValue() instanceof RespValue.Failure, command));
    }
}
