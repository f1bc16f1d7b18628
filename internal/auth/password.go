package auth

import (
	"crypto/rand"
	"crypto/subtle"
	"encoding/base64"
	"fmt"
	"strings"

	"golang.org/x/crypto/argon2"
)

// The argon2id cost is OWASP's 19 MiB setting.
const (
	hashMemoryKiB = 19 * 1024
	hashPasses    = 2
	hashLength    = 32
	hashHeader    = "$argon2id$v=19$m=%d,t=%d,p=1"
)

func hashPassword(password string) string {
	salt := make([]byte, 16)
	_, _ = rand.Read(salt) // it never fails
	return encodeHash(password, salt, hashMemoryKiB, hashPasses)
}

// encodeHash writes a hash in the PHC string format, which carries its own cost.
func encodeHash(password string, salt []byte, memoryKiB, passes uint32) string {
	key := argon2.IDKey([]byte(password), salt, passes, memoryKiB, 1, hashLength)
	encode := base64.RawStdEncoding.EncodeToString
	return fmt.Sprintf(hashHeader+"$%s$%s", memoryKiB, passes, encode(salt), encode(key))
}

// passwordMatches takes as long for a missing hash as for a wrong password, so that time does not tell who has an account.
func passwordMatches(password, hash string) bool {
	var memoryKiB, passes uint32
	fields := strings.Split(hash, "$")
	if _, err := fmt.Sscanf(hash, hashHeader, &memoryKiB, &passes); err != nil || len(fields) != 6 || passes == 0 {
		hashPassword(password)
		return false
	}
	salt, err := base64.RawStdEncoding.DecodeString(fields[4])
	return err == nil && subtle.ConstantTimeCompare([]byte(encodeHash(password, salt, memoryKiB, passes)), []byte(hash)) == 1
}
