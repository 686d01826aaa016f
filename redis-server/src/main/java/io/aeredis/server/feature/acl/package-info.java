/**
 * Users and what they may do. A {@code User} is a name with a {@code Profile}: passwords and one or more selectors. A
 * request is allowed if any one selector allows its command, all of its keys and all of its channels. Changes are made
 * to a copy of the profile, so a bad rule changes nothing. Names and patterns have one char for each byte.
 */
package io.aeredis.server.feature.acl;
