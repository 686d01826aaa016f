package io.aeredis.server.feature.geo;

import io.aeredis.ds.geo.GeoSearch.Match;
import io.aeredis.ds.geo.Geohash;
import io.aeredis.ds.zset.SortedSetValue;
import io.aeredis.server.client.Reply;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.Options;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.keyspace.KeyEvent;
import java.util.Comparator;
import java.util.List;

/** Which matches a search gives, in what order, and with what details. */
final class SearchResults {
    private static final Comparator<Match> NEAREST_FIRST = Comparator.comparingDouble(Match::meters);
    private static final long ALL = 0;

    private final Call call;
    private final SearchArea area;
    private Comparator<Match> order;
    private long count = ALL;
    private boolean any;
    private boolean withDistance;
    private boolean withHash;
    private boolean withCoordinates;

    SearchResults(Call call, SearchArea area) {
        this.call = call;
        this.area = area;
    }

    /** Reads an option that all searches have, and returns false if none comes next. */
    boolean readOption(Options options) {
        if (options.accept("WITHDIST")) {
            withDistance = true;
        } else if (options.accept("WITHHASH")) {
            withHash = true;
        } else if (options.accept("WITHCOORD")) {
            withCoordinates = true;
        } else if (options.accept("ASC")) {
            order = NEAREST_FIRST;
        } else if (options.accept("DESC")) {
            order = NEAREST_FIRST.reversed();
        } else if (options.accept("ANY")) {
            any = true;
        } else if (options.accept("COUNT", 1)) {
            count = options.nextInteger();
            if (count <= 0) {
                throw ReplyError.of("COUNT must be > 0");
            }
        } else {
            return false;
        }
        return true;
    }

    /** Fails if details were asked for, which the named way of storing has no room for. */
    void checkStorable(String storingForm) {
        if (detailCount() > 0) {
            throw ReplyError.of(storingForm + " is not compatible with WITHDIST, WITHHASH and WITHCOORD options");
        }
    }

    void reply() {
        List<Match> matches = find();
        Reply reply = call.reply();
        reply.array(matches.size());
        for (Match match : matches) {
            if (detailCount() > 0) {
                reply.array(1 + detailCount());
            }
            reply.bulk(match.member());
            if (withDistance) {
                reply.bulk(area.unit().spell(match.meters()));
            }
            if (withHash) {
                reply.integer((long) match.score());
            }
            if (withCoordinates) {
                Coordinates.write(reply, Geohash.decode(match.score()));
            }
        }
    }

    /** Stores the matches as places, or else scored by their distance. */
    void store(int keyIndex, boolean byDistance, KeyEvent event) {
        List<Match> matches = find();
        SortedSetValue result = call.keyspace().draft(SortedSetValue.class);
        result.expect(matches.size());
        for (Match match : matches) {
            result.put(match.member(), byDistance ? area.unit().fromMeters(match.meters()) : match.score());
        }
        call.store(keyIndex, result, event);
        if (matches.size() > 1) {
            // Redis counts a change for each member, and storing has counted one.
            call.countChanges(matches.size() - 1);
        }
        call.reply().integer(matches.size());
    }

    private List<Match> find() {
        if (any && count == ALL) {
            throw ReplyError.of("the ANY argument requires COUNT argument");
        }
        List<Match> matches = area.search(any ? count : Long.MAX_VALUE);
        if (order != null) {
            matches.sort(order);
        } else if (count != ALL && !any) {
            matches.sort(NEAREST_FIRST);
        }
        return count == ALL || count >= matches.size() ? matches : matches.subList(0, (int) count);
    }

    private int detailCount() {
        return (withDistance ? 1 : 0) + (withHash ? 1 : 0) + (withCoordinates ? 1 : 0);
    }
}
