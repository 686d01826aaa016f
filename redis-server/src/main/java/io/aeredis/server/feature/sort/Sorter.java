package io.aeredis.server.feature.sort;

import io.aeredis.ds.MemberValue;
import io.aeredis.ds.Value;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.list.End;
import io.aeredis.ds.list.ListValue;
import io.aeredis.ds.number.Doubles;
import io.aeredis.ds.set.SetValue;
import io.aeredis.ds.zset.ScoreCursor;
import io.aeredis.ds.zset.SortedSetValue;
import io.aeredis.server.client.ClientFlag;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.ReplyError;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** Picks and orders the elements that one SORT returns. */
final class Sorter {
    /** An element, its place in the source, and its weight: a number, or with ALPHA a text that may be missing. */
    private record Item(Slice element, int position, double score, Slice text) {}

    private static final Comparator<Item> BY_ELEMENT = Comparator.comparing(Item::element);
    private static final Comparator<Item> BY_POSITION = Comparator.comparingInt(Item::position);
    private static final Comparator<Item> BY_SCORE =
            Comparator.comparingDouble(Item::score).thenComparing(BY_ELEMENT);
    private static final Comparator<Item> BY_TEXT =
            Comparator.comparing(Item::text, Comparator.nullsFirst(Comparator.naturalOrder()));

    private final Call call;
    private final SortRequest request;

    Sorter(Call call, SortRequest request) {
        this.call = call;
        this.request = request;
    }

    /** Returns copies of the elements within the request's limit, in order. */
    List<Slice> select(Value source) {
        long size = sizeOf(source);
        long from = Math.min(request.offset, size);
        long to = from + Math.min(request.limit, size - from);
        boolean isSet = source instanceof SetValue;
        if (request.keepsOrder && !isSet) {
            return copyRange(source, from, to, request.descending);
        }
        // A set's own order differs from server to server, so nothing that is stored, or a script, may depend on it.
        if (request.keepsOrder && !request.stores() && !call.client().is(ClientFlag.SCRIPT)) {
            return copyRange(source, from, to, false);
        }
        List<Slice> elements = copyRange(source, 0, size, false);
        Item[] items = new Item[elements.size()];
        Arrays.setAll(items, i -> weigh(elements.get(i), i));
        PartialSort.sort(
                items,
                (int) from,
                (int) to,
                order(isSet),
                call.keyspace().storage().random());
        return Arrays.stream(items, (int) from, (int) to).map(Item::element).toList();
    }

    private static long sizeOf(Value source) {
        if (source instanceof ListValue list) {
            return list.size();
        }
        if (source instanceof SetValue || source instanceof SortedSetValue) {
            return ((MemberValue) source).size();
        }
        throw ReplyError.wrongType();
    }

    /** Copies the elements in the source's own order, or in the reverse of a list's or sorted set's. */
    private static List<Slice> copyRange(Value source, long from, long to, boolean reversed) {
        List<Slice> copies = new ArrayList<>();
        if (source instanceof ListValue list) {
            list.forEach(reversed ? End.RIGHT : End.LEFT, from, to - from, element -> copies.add(element.copy()));
        } else if (source instanceof SortedSetValue sorted) {
            long first = reversed ? sorted.size() - to : from;
            ScoreCursor cursor = sorted.walk(first, first + to - from, reversed);
            while (cursor.next()) {
                copies.add(cursor.member().copy());
            }
        } else {
            ((SetValue) source).forEachMember(member -> copies.add(member.copy()));
            return copies.subList((int) from, (int) to);
        }
        return copies;
    }

    private Item weigh(Slice element, int position) {
        if (request.keepsOrder) {
            return new Item(element, position, 0, element);
        }
        boolean ownWeight = request.weights == null;
        Slice weight = ownWeight ? element : request.weights.lookUp(call, element);
        if (weight == null) {
            return new Item(element, position, 0, null);
        }
        return request.alphabetic
                ? new Item(element, position, 0, ownWeight ? element : weight.copy())
                : new Item(element, position, parseScore(weight), null);
    }

    private static double parseScore(Slice text) {
        boolean startsBlank = text.isEmpty() || Character.isWhitespace(text.at(0));
        double score = startsBlank ? Doubles.parseLeniently(text) : Doubles.parse(text);
        if (Double.isNaN(score)) {
            throw ReplyError.of("One or more scores can't be converted into double");
        }
        // Adding zero turns -0 into 0, which would otherwise sort after it.
        return score + 0.0;
    }

    /** Items of equal weight keep their order, or are ordered by their bytes if the source has none. */
    private Comparator<Item> order(boolean isSet) {
        Comparator<Item> byWeight = request.alphabetic || request.keepsOrder ? BY_TEXT : BY_SCORE;
        return (request.descending ? byWeight.reversed() : byWeight).thenComparing(isSet ? BY_ELEMENT : BY_POSITION);
    }
}
