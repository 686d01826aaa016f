package io.aeredis.server.feature.debug;

import io.aeredis.server.client.Reply;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.ReplyError;
import java.util.Locale;
import java.util.function.LongConsumer;

/** DEBUG PROTOCOL. Client libraries test their parsers against these exact values. */
final class ProtocolSamples {
    private static final int ITEMS = 3;

    private ProtocolSamples() {}

    static void reply(Call call) {
        Reply reply = call.reply();
        switch (call.arg(2).toString().toLowerCase(Locale.ROOT)) {
            case "string" -> reply.bulk("Hello World");
            case "integer" -> reply.integer(12345);
            case "double" -> reply.decimal(3141 / 1000.0);
            case "bignum" -> reply.bigNumber("1234567999999999999999999999999999999");
            case "null" -> reply.nil();
            case "true" -> reply.bool(true);
            case "false" -> reply.bool(false);
            case "verbatim" -> reply.verbatim("txt", "This is a verbatim\nstring");
            case "array" -> numbers(reply::array, reply::integer);
            case "set" -> numbers(reply::set, reply::integer);
            case "map" ->
                numbers(reply::map, number -> {
                    reply.integer(number);
                    reply.bool(number == 1);
                });
            case "attrib" -> attributes(reply);
            case "push" -> push(call);
            default ->
                throw ReplyError.of("Wrong protocol type name. Please use one of the following: "
                        + "string|integer|double|bignum|null|array|set|map|attrib|push|verbatim|true|false");
        }
    }

    private static void numbers(LongConsumer header, LongConsumer item) {
        header.accept(ITEMS);
        for (int number = 0; number < ITEMS; number++) {
            item.accept(number);
        }
    }

    private static void attributes(Reply reply) {
        if (reply.isResp3()) {
            reply.attributes(1);
            reply.field("key-popularity").array(2);
            reply.field("key:123").integer(90);
        }
        reply.bulk("Some real reply following the attribute");
    }

    private static void push(Call call) {
        if (!call.reply().isResp3()) {
            throw ReplyError.of("RESP2 is not supported by this command");
        }
        call.reply().bulk("Some real reply following the push reply");
        Reply push = call.client().push();
        push.push(2);
        push.field("server-cpu-usage").integer(42);
    }
}
