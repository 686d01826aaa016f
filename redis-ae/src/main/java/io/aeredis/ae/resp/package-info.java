/**
 * The Redis protocol, versions 2 and 3.
 *
 * <p>A server reads with {@link io.aeredis.ae.resp.RequestReader} and writes with
 * {@link io.aeredis.ae.resp.RespWriter}; neither blocks nor allocates for an ordinary request. A client uses
 * {@link io.aeredis.ae.resp.RespClient}, which blocks and returns {@link io.aeredis.ae.resp.RespValue} trees.
 *
 * <p>Where protocol text is a {@code String}, each char stands for one byte (ISO 8859-1), so that any bytes survive.
 */
package io.aeredis.ae.resp;
