package io.aeredis.ae.resp;

import java.util.List;

/** A decoded reply, with its wire type. Text holds one char for each byte. */
public sealed interface RespValue {
    record Status(String text) implements RespValue {}

    record Failure(String text) implements RespValue {}

    record Int(long value) implements RespValue {}

    record Bulk(String text) implements RespValue {}

    record Verbatim(String format, String text) implements RespValue {}

    record Decimal(String spelling) implements RespValue {}

    record BigNumber(String digits) implements RespValue {}

    record Bool(boolean value) implements RespValue {}

    /** RESP2 has two nulls, and RESP3 a third. */
    enum Nil implements RespValue {
        BULK,
        ARRAY,
        RESP3
    }

    /** A sequence of values. The items of a map are its keys and values in turn. */
    record Aggregate(Kind kind, List<RespValue> items) implements RespValue {}

    /** A value with the attribute map that was sent ahead of it. */
    record Attributed(Aggregate attributes, RespValue value) implements RespValue {}

    /** The types of {@link Aggregate}. */
    enum Kind {
        ARRAY,
        SET,
        MAP,
        PUSH
    }
}
