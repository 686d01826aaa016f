package io.aeredis.ae.net;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.security.SignatureException;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.security.spec.InvalidKeySpecException;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.crypto.BadPaddingException;
import javax.crypto.Cipher;
import javax.crypto.EncryptedPrivateKeyInfo;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.PBEKeySpec;
import javax.crypto.spec.SecretKeySpec;

/** Reads certificates and private keys in the PEM files that OpenSSL writes. */
final class Pem {
    private static final Pattern BLOCK =
            Pattern.compile("-----BEGIN ([A-Z0-9 ]+)-----(.*?)-----END \\1-----", Pattern.DOTALL);
    private static final Pattern ENCRYPTION =
            Pattern.compile("DEK-Info: *([\\w-]+),(\\p{XDigit}{16}(?:\\p{XDigit}{16})?)");
    private static final Pattern AES = Pattern.compile("AES-(128|192|256)-CBC");
    private static final int SEQUENCE = 0x30;
    private static final int INTEGER = 0x02;
    private static final int OCTET_STRING = 0x04;
    private static final int LONG_LENGTH = 0x80;
    private static final int SALT_BYTES = 8;
    private static final int TRIPLE_DES_KEY_BYTES = 24;

    private record Block(String label, String body) {
        byte[] bytes() throws GeneralSecurityException {
            try {
                return Base64.getMimeDecoder().decode(body.replaceAll("(?m)^[\\w-]+:.*$", ""));
            } catch (IllegalArgumentException e) {
                throw new GeneralSecurityException("the " + label + " is damaged", e);
            }
        }
    }

    private Pem() {}

    /** Returns the certificates of a file in their order, passing over whatever else it holds. */
    static List<Certificate> certificates(Path file) throws IOException, GeneralSecurityException {
        CertificateFactory factory = CertificateFactory.getInstance("X.509");
        List<Certificate> certificates = new ArrayList<>();
        for (Block block : blocks(file)) {
            if (block.label().endsWith("CERTIFICATE")) {
                certificates.add(factory.generateCertificate(new ByteArrayInputStream(block.bytes())));
            }
        }
        return certificates;
    }

    /** Returns the first private key of a file, which must belong to the public one. */
    static PrivateKey privateKey(Path file, String password, PublicKey publicKey)
            throws IOException, GeneralSecurityException {
        Block block = blocks(file).stream()
                .filter(candidate -> candidate.label().endsWith("PRIVATE KEY"))
                .findFirst()
                .orElseThrow(() -> new GeneralSecurityException("it holds no PEM private key"));
        byte[] pkcs8 = switch (block.label()) {
            case "PRIVATE KEY" -> block.bytes();
            case "ENCRYPTED PRIVATE KEY" -> decryptPkcs8(block.bytes(), password);
            default -> toPkcs8(decryptTraditional(block, password), publicKey);
        };
        try {
            PrivateKey key =
                    KeyFactory.getInstance(publicKey.getAlgorithm()).generatePrivate(new PKCS8EncodedKeySpec(pkcs8));
            if (arePair(key, publicKey)) {
                return key;
            }
        } catch (InvalidKeySpecException | SignatureException e) {
            throw new GeneralSecurityException("it is damaged, or does not match the certificate", e);
        }
        throw new GeneralSecurityException("it does not match the certificate");
    }

    private static List<Block> blocks(Path file) throws IOException {
        return BLOCK.matcher(Files.readString(file, ISO_8859_1))
                .results()
                .map(match -> new Block(match.group(1), match.group(2)))
                .toList();
    }

    private static boolean arePair(PrivateKey key, PublicKey publicKey) throws GeneralSecurityException {
        Signature signature = Signature.getInstance(
                switch (key.getAlgorithm()) {
                    case "EC" -> "SHA256withECDSA";
                    case "RSA", "RSASSA-PSS" -> "SHA256withRSA";
                    case "DSA" -> "SHA256withDSA";
                    default -> key.getAlgorithm();
                });
        signature.initSign(key);
        signature.update(publicKey.getEncoded());
        byte[] signed = signature.sign();
        signature.initVerify(publicKey);
        signature.update(publicKey.getEncoded());
        return signature.verify(signed);
    }

    private static byte[] decryptPkcs8(byte[] encrypted, String password) throws GeneralSecurityException {
        try {
            EncryptedPrivateKeyInfo info = new EncryptedPrivateKeyInfo(encrypted);
            // For PBES2, older JDKs name the actual scheme only through its parameters.
            String scheme =
                    info.getAlgName().equals("PBES2") ? info.getAlgParameters().toString() : info.getAlgName();
            Cipher cipher = Cipher.getInstance(scheme);
            cipher.init(
                    Cipher.DECRYPT_MODE,
                    SecretKeyFactory.getInstance(scheme).generateSecret(new PBEKeySpec(password.toCharArray())),
                    info.getAlgParameters());
            return info.getKeySpec(cipher).getEncoded();
        } catch (IOException | NoSuchAlgorithmException e) {
            throw new GeneralSecurityException("the JDK does not know its encryption: " + e.getMessage(), e);
        } catch (GeneralSecurityException e) {
            throw wrongPassword(e);
        }
    }

    /** OpenSSL's older encryption: the key is a chain of MD5 digests, salted with the start of the IV. */
    private static byte[] decryptTraditional(Block block, String password) throws GeneralSecurityException {
        Matcher header = ENCRYPTION.matcher(block.body());
        if (!header.find()) {
            return block.bytes();
        }
        Matcher aes = AES.matcher(header.group(1));
        boolean isAes = aes.matches();
        if (!isAes && !header.group(1).equals("DES-EDE3-CBC")) {
            throw new GeneralSecurityException("the JDK does not know its encryption: " + header.group(1));
        }
        int keyBytes = isAes ? Integer.parseInt(aes.group(1)) / Byte.SIZE : TRIPLE_DES_KEY_BYTES;
        byte[] iv = HexFormat.of().parseHex(header.group(2));
        MessageDigest md5 = MessageDigest.getInstance("MD5");
        ByteArrayOutputStream key = new ByteArrayOutputStream();
        byte[] digest = {};
        while (key.size() < keyBytes) {
            md5.update(digest);
            md5.update(password.getBytes(UTF_8));
            digest = md5.digest(Arrays.copyOf(iv, SALT_BYTES));
            key.writeBytes(digest);
        }
        String algorithm = isAes ? "AES" : "DESede";
        Cipher cipher = Cipher.getInstance(algorithm + "/CBC/PKCS5Padding");
        cipher.init(
                Cipher.DECRYPT_MODE,
                new SecretKeySpec(key.toByteArray(), 0, keyBytes, algorithm),
                new IvParameterSpec(iv));
        try {
            return cipher.doFinal(block.bytes());
        } catch (BadPaddingException e) {
            throw wrongPassword(e);
        }
    }

    private static GeneralSecurityException wrongPassword(Exception cause) {
        return new GeneralSecurityException("it is encrypted, and the password is missing or wrong", cause);
    }

    /** PKCS#8 is a version, the algorithm and a PKCS#1 or SEC 1 key. The public key starts with the same algorithm. */
    private static byte[] toPkcs8(byte[] key, PublicKey publicKey) {
        ByteBuffer info = ByteBuffer.wrap(publicKey.getEncoded());
        readHeader(info);
        byte[] algorithm = new byte[readHeader(info)];
        info.get(algorithm);
        return element(
                SEQUENCE, element(INTEGER, new byte[1]), element(SEQUENCE, algorithm), element(OCTET_STRING, key));
    }

    /** Steps over the tag and the length of a DER element, and returns the length. */
    private static int readHeader(ByteBuffer der) {
        der.get();
        int first = Byte.toUnsignedInt(der.get());
        int length = first < LONG_LENGTH ? first : 0;
        for (int i = LONG_LENGTH; i < first; i++) {
            length = length << Byte.SIZE | Byte.toUnsignedInt(der.get());
        }
        return length;
    }

    private static byte[] element(int tag, byte[]... parts) {
        int length = Arrays.stream(parts).mapToInt(part -> part.length).sum();
        ByteArrayOutputStream der = new ByteArrayOutputStream();
        der.write(tag);
        int lengthBytes = (Integer.SIZE - Integer.numberOfLeadingZeros(length) + Byte.SIZE - 1) / Byte.SIZE;
        if (length >= LONG_LENGTH) {
            der.write(LONG_LENGTH | lengthBytes);
        }
        for (int i = Math.max(lengthBytes, 1) - 1; i >= 0; i--) {
            der.write(length >> (i * Byte.SIZE));
        }
        Arrays.stream(parts).forEach(der::writeBytes);
        return der.toByteArray();
    }
}
