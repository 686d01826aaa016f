package io.aeredis.server.feature.script;

import io.aeredis.ds.bytes.Slice;
import java.util.List;
import java.util.Optional;

/** A loaded library. */
record FunctionLibrary(String name, Slice source, List<Member> functions) {
    /** One of its functions. */
    record Member(Script script, Optional<String> description) {}
}
