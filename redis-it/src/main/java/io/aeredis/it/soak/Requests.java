package io.aeredis.it.soak;

import io.aeredis.it.Recipe;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Stream;

/** Seeded requests. A key is named after its type, and the few whose names are in capitals grow large. */
final class Requests {
    /** Every expiry is either within this time or more than a day away, so the data comes to rest when writes end. */
    static final int SHORT_LIFE_MILLIS = 2000;

    static final int DATABASES = 2;

    /** A recipe, in which a comma parts commands that are sent together. */
    record Kind(String text, Recipe recipe) {}

    static final List<Kind> WRITES = kinds("""
            MSET {$cold $page}; SET $cold $page [PX $life]; HSET $coldHash {$member $value}; SELECT $database
            SET $string $value [NX | XX] [GET] [PX $life | KEEPTTL]; APPEND $string $value; GETDEL $string
            GETEX $string (PX $life | PERSIST); SETRANGE $string $index $value; SET $string $huge
            INCRBY $counter $small; INCRBYFLOAT $float $score; SETBIT $string $index (0 | 1)
            BITOP (AND | OR | XOR) $string {$string}; BITFIELD $string INCRBY u8 $index $small
            PFADD $sketch $members; PFMERGE $sketch {$sketch}; PFCOUNT {$sketch}
            (LPUSH | RPUSH) $list {$value}; RPUSH $LIST $members; (LPOP | RPOP) $list [$small]; LTRIM $LIST -5000 -1
            LMOVE $list $list (LEFT | RIGHT) (LEFT | RIGHT); LINSERT $list BEFORE $member $value; LREM $list 0 $member
            LSET $list $small $value; LMPOP 2 $list $list RIGHT COUNT $small
            SORT $set ALPHA LIMIT 0 200 STORE $smallList
            SADD $set {$member}; SADD $set {$index}; SADD $SET $members; SREM $set {$member}; SPOP $set [$small]
            SMOVE $set $set $member; (SUNIONSTORE | SINTERSTORE | SDIFFSTORE) $smallSet $smallSet $smallSet
            HSET $hash {$member $value}; HSET $HASH $pairs; HDEL $hash {$member}; HINCRBYFLOAT $hash sum $score
            HPEXPIRE $hash $life [NX | GT | LT] FIELDS 2 $member $member; HPERSIST $hash FIELDS 1 $member
            HSETEX $hash (PX $life | KEEPTTL) FIELDS 2 $member $value $member $value
            HGETEX $hash (PX $life | PERSIST) FIELDS 1 $member; HGETDEL $hash FIELDS 1 $member
            ZADD $zset [NX | GT] {$score $member}; ZADD $ZSET $pairs; ZINCRBY $zset $score $member
            ZREM $zset {$member}; (ZPOPMIN | ZPOPMAX) $zset $small; ZREMRANGEBYRANK $zset 0 $small
            (ZUNIONSTORE | ZINTERSTORE) $smallZset 2 $smallZset $smallSet AGGREGATE MAX
            ZRANGESTORE $smallZset $zset 0 $small; GEOADD $geo {$score $score $member}
            XADD $stream [MAXLEN [~] 2000] * {$member $value}; XADD $stream * $pairs; XTRIM $stream MAXLEN [~] $index
            XGROUP CREATE $stream $group (0 | $) MKSTREAM; XGROUP DELCONSUMER $stream $group $consumer
            XREADGROUP GROUP $group $consumer COUNT $small [NOACK] STREAMS $stream >
            XAUTOCLAIM $stream $group $consumer $small 0 COUNT $small [JUSTID]
            EVAL $acknowledge 1 $stream $group (XACK | XDEL); EVAL $increment 1 $counter
            FCALL shuffle 3 $set $list $hash $life; FUNCTION LOAD REPLACE $library
            RPUSH $queue $value; ZADD $ranking $score $member; PUBLISH $channel $value
            (DEL | UNLINK) $small-key; PEXPIRE $small-key $life [NX | GT | LT]; PERSIST $key; MOVE $small-key $database
            COPY $hash $smallHash REPLACE; RENAME $smallZset $smallZset; EVAL $restore 1 $small-key
            MULTI , INCR $counter , SPOP $set , RPUSH $queue $value , HSET $hash $member $value , (EXEC | DISCARD)
            WATCH $key , MULTI , SET $string $value PX $life , ZPOPMIN $zset , BLPOP $queue 0 , EXEC""");

    /** These are too drastic to come often. */
    static final List<Kind> RARE = kinds("""
            (DEL | UNLINK) $key; PEXPIRE $key $life; EVAL $restore 1 $key; SWAPDB 0 1
            XGROUP DESTROY $stream $group; XGROUP SETID $stream $group (0 | $)""");

    static final List<Kind> READS = kinds("""
            MGET {$string} $cold; GETRANGE $string 0 $index; BITCOUNT $string; LRANGE $list $small 50
            LPOS $list $member; HGETALL $smallHash
            SRANDMEMBER $set $small; SSCAN $set 0; SINTERCARD 2 $smallSet $set; HMGET $hash {$member}
            HRANDFIELD $hash $small WITHVALUES; HPTTL $hash FIELDS 1 $member; ZRANK $zset $member
            ZRANGE $zset $score +inf BYSCORE LIMIT 0 20 WITHSCORES; GEOSEARCH $geo FROMLONLAT 9 9 BYRADIUS 900 km
            XREVRANGE $stream + - COUNT $small; XPENDING $stream $group; XINFO STREAM $stream; SCAN $index; RANDOMKEY
            (TYPE | PTTL | EXISTS) $key; MEMORY USAGE $key; DUMP $small-key; SELECT $database""");

    static final List<Kind> BLOCKING = kinds("""
            (BLPOP | BRPOP) {$queue} 0.05; BLMOVE $queue $list LEFT RIGHT 0.05; BLMPOP 0.05 1 $queue LEFT COUNT 100
            BZPOPMIN {$ranking} 0.05; BZMPOP 0.05 1 $ranking MAX COUNT 100; XREAD BLOCK 50 STREAMS $stream $
            XREADGROUP GROUP $group $consumer BLOCK 50 COUNT 100 STREAMS $stream >; SELECT $database""");

    /** Each leaves the server with something to clean up when the connection ends. */
    static final List<Kind> UNFINISHED = kinds("""
            BLPOP $cold-queue $queue 0; XREAD BLOCK 0 STREAMS $stream $; WAIT 2 0; MONITOR
            WATCH $cold $key , MULTI , SET $string $page; SUBSCRIBE {$channel} $cold; PSUBSCRIBE channel* $cold
            HELLO 3 SETNAME $cold , CLIENT TRACKING ON [BCAST PREFIX s] , MGET {$string}
            LRANGE $LIST 0 -1 , HGETALL $HASH; SET $string $huge""");

    static final String LIBRARY = """
            #!lua name=soak
            redis.register_function('shuffle', function(keys, args)
              local member = redis.call('SPOP', keys[1]) or 'none'
              redis.call('LPUSH', keys[2], cjson.encode({member, math.random(100)}))
              redis.call('HSETEX', keys[3], 'PX', args[1], 'FIELDS', 1, member, cmsgpack.pack(redis.call('TIME')))
              return assert(redis.call('HEXISTS', keys[3], member) == 1)
            end)""";

    private static final String ACKNOWLEDGE = """
            for _, entry in ipairs(redis.call('XPENDING', KEYS[1], ARGV[1], '-', '+', 20)) do
              if ARGV[2] == 'XACK' then redis.call('XACK', KEYS[1], ARGV[1], entry[1])
              else redis.call('XDEL', KEYS[1], entry[1]) end
            end""";

    private static final String RESTORE = """
            local payload = redis.call('DUMP', KEYS[1])
            return payload and redis.call('RESTORE', KEYS[1], 0, payload, 'REPLACE')""";

    private static final int LARGE_KEYS = 3;
    private static final int SMALL_KEYS = 300;
    private static final int BULK = 40;
    private static final int DAY_MILLIS = 86_400_000;
    private static final List<String> COLLECTIONS = List.of("list", "set", "hash", "zset", "stream");

    private final Random random;

    Requests(Random random) {
        this.random = random;
    }

    Kind pick(List<Kind> kinds) {
        return kinds.get(random.nextInt(kinds.size()));
    }

    List<List<String>> commands(Kind kind) {
        List<List<String>> commands = new ArrayList<>();
        List<String> words = new ArrayList<>();
        commands.add(words);
        for (String word : kind.recipe().generate(random, this::word)) {
            switch (word) {
                case "," -> {
                    words = new ArrayList<>();
                    commands.add(words);
                }
                case "members" -> Stream.generate(this::wideMember).limit(BULK).forEach(words::add);
                case "pairs" ->
                    random.ints(2 * BULK, 0, 5000).mapToObj(Integer::toString).forEach(words::add);
                default -> words.add(word);
            }
        }
        return commands;
    }

    /** Returns a request that adds about half a megabyte. */
    List<String> filler() {
        List<String> words = new ArrayList<>(List.of("MSET"));
        for (int i = 0; i < 500; i++) {
            words.addAll(List.of(word("cold"), word("page")));
        }
        return words;
    }

    private static List<Kind> kinds(String text) {
        return Stream.of(text.split("; |\n"))
                .map(recipe -> new Kind(recipe, new Recipe(recipe)))
                .toList();
    }

    private String word(String name) {
        return switch (name) {
            case "member" -> random.nextBoolean() ? "m" + random.nextInt(20) : wideMember();
            case "value" -> text(random.nextInt(20) == 0 ? 200 : 20);
            case "page" -> text(2000);
            case "huge" -> text(random.nextInt(50) == 0 ? 200_000 : 10_000);
            case "small" -> Integer.toString(1 + random.nextInt(8));
            case "index" -> Integer.toString(random.nextInt(5000));
            case "score" -> Double.toString(random.nextInt(-300, 300) / 10.0);
            case "life" -> Integer.toString(1 + random.nextInt(SHORT_LIFE_MILLIS) + random.nextInt(2) * 2 * DAY_MILLIS);
            case "database" -> Integer.toString(random.nextInt(DATABASES));
            case "members", "pairs" -> name;
            default -> script(name);
        };
    }

    private String script(String name) {
        return switch (name) {
            case "library" -> LIBRARY + " -- " + random.nextInt();
            case "acknowledge" -> ACKNOWLEDGE;
            case "restore" -> RESTORE;
            // So many scripts all stay in the cache, whose growth would otherwise look like a leak.
            case "increment" -> "return redis.call('INCRBY', KEYS[1], " + random.nextInt(500) + ")";
            default -> key(name);
        };
    }

    private String key(String name) {
        return switch (name) {
            case "key" -> key(COLLECTIONS.get(random.nextInt(COLLECTIONS.size())));
            case "small-key" ->
                (random.nextInt(4) == 0 ? "string" : COLLECTIONS.get(random.nextInt(COLLECTIONS.size())))
                        + random.nextInt(SMALL_KEYS);
            case "list", "set", "hash", "zset", "stream" ->
                random.nextInt(3) == 0 ? key(name.toUpperCase(Locale.ROOT)) : name + random.nextInt(SMALL_KEYS);
            case "smallList", "smallSet", "smallHash", "smallZset" ->
                name.substring("small".length()).toLowerCase(Locale.ROOT) + random.nextInt(SMALL_KEYS);
            case "LIST",
                    "SET",
                    "HASH",
                    "ZSET",
                    "STREAM",
                    "queue",
                    "ranking",
                    "sketch",
                    "group",
                    "consumer",
                    "channel" -> name + random.nextInt(LARGE_KEYS);
            case "string", "counter", "float", "geo" -> name + random.nextInt(name.equals("geo") ? 10 : SMALL_KEYS);
            case "cold", "coldHash", "cold-queue" -> name + random.nextInt(Integer.MAX_VALUE);
            default -> throw new IllegalArgumentException("No word is named " + name);
        };
    }

    private String wideMember() {
        return "m" + random.nextInt(5000);
    }

    private String text(int maxLength) {
        byte[] bytes = new byte[random.nextInt(maxLength / 2)];
        random.nextBytes(bytes);
        return HexFormat.of().formatHex(bytes);
    }
}
