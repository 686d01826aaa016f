package io.aeredis.cli.help;

import java.util.List;

/** What is known of a command. A text that is not known is empty. */
record CommandDoc(String summary, String since, String group, List<Argument> syntax) {}
