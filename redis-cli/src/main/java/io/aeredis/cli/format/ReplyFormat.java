package io.aeredis.cli.format;

import io.aeredis.ae.resp.QuotedWords;
import io.aeredis.ae.resp.RespValue;
import io.aeredis.cli.options.Option;
import io.aeredis.cli.options.Options;
import java.util.List;
import java.util.StringJoiner;

/** The output format that the options chose. */
public final class ReplyFormat {
    private final Option style;
    private final String itemDelimiter;
    private final String replyDelimiter;

    ReplyFormat(Option style, String itemDelimiter, String replyDelimiter) {
        this.style = style;
        this.itemDelimiter = itemDelimiter;
        this.replyDelimiter = replyDelimiter;
    }

    public static ReplyFormat of(Options options) {
        return new ReplyFormat(
                options.style(), options.text(Option.ITEM_DELIMITER), options.text(Option.REPLY_DELIMITER));
    }

    /** Returns a reply with the line ending or delimiter that follows it. */
    public String reply(RespValue reply) {
        return switch (style) {
            case TYPED -> TypedFormat.of(reply);
            case CSV -> csv(reply) + "\n";
            case JSON, QUOTED_JSON -> new JsonFormat(style == Option.QUOTED_JSON).of(reply) + "\n";
            default -> raw(reply) + replyDelimiter;
        };
    }

    /** Returns a message that the server sent unasked. */
    public String push(RespValue push) {
        List<RespValue> items = Replies.items(push);
        if (style != Option.TYPED
                || items.size() != 2
                || !Replies.text(items.get(0)).equals("invalidate")
                || !Replies.is(RespValue.Kind.ARRAY, items.get(1))) {
            return reply(push);
        }
        return "-> invalidate: '" + String.join("', '", Replies.texts(items.get(1))) + "'\n";
    }

    /** Returns the bare content of a reply, whatever the format. */
    public String raw(RespValue value) {
        RespValue reply = Replies.plain(value);
        if (!(reply instanceof RespValue.Aggregate aggregate)) {
            return reply instanceof RespValue.Failure failure ? failure.text() + "\n" : Replies.text(reply);
        }
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < aggregate.items().size(); i++) {
            boolean isValue = aggregate.kind() == RespValue.Kind.MAP && i % 2 == 1;
            text.append(i == 0 ? "" : isValue ? " " : itemDelimiter)
                    .append(raw(aggregate.items().get(i)));
        }
        return text.toString();
    }

    public static String csv(RespValue value) {
        RespValue reply = Replies.plain(value);
        if (reply instanceof RespValue.Aggregate aggregate) {
            StringJoiner text = new StringJoiner(",");
            for (RespValue item : aggregate.items()) {
                text.add(csv(item));
            }
            return text.toString();
        } else if (reply instanceof RespValue.Failure failure) {
            return "ERROR," + QuotedWords.quote(failure.text());
        } else if (reply instanceof RespValue.Bool bool) {
            return Boolean.toString(bool.value());
        } else if (reply instanceof RespValue.Nil) {
            return "NULL";
        }
        return Replies.isString(reply) ? QuotedWords.quote(Replies.text(reply)) : Replies.text(reply);
    }
}
