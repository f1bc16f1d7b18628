package settings

import "strings"

// MaxFirstReply is two SMS messages, in characters.
const MaxFirstReply = 320

// Phrase is a stored message for texters. The call taker picks it by its English.
type Phrase struct {
	English string `json:"english"`
	Spanish string `json:"spanish"`
}

// Texting is what the center says to texters in stored words.
type Texting struct {
	FirstReply string   `json:"first_reply"` // goes by itself to a texter who waits; empty for none
	Phrases    []Phrase `json:"phrases"`
}

// DefaultTexting is in plain words, since a texter knows none of a TTY user's abbreviations.
func DefaultTexting() Texting {
	return Texting{
		FirstReply: "911: We have your text. Reply with your exact location and what is happening. Recibimos su mensaje. Responda con su ubicación y qué pasa.",
		Phrases: []Phrase{
			{"911. Where is your emergency?", "911. ¿Dónde es la emergencia?"},
			{"What is happening?", "¿Qué está pasando?"},
			{"Is it safe for us to call you?", "¿Es seguro que le llamemos?"},
			{"Is anyone hurt?", "¿Hay alguien herido?"},
			{"What is your name?", "¿Cómo se llama?"},
			{"Help is on the way.", "La ayuda está en camino."},
			{"Silence your phone and stay where you are safe.", "Silencie su teléfono y quédese en un lugar seguro."},
			{"Are you still there?", "¿Sigue ahí?"},
			{"Does anyone have a weapon?", "¿Alguien tiene un arma?"},
			{"What is the street address, with the town and any apartment number?", "¿Cuál es la dirección, con la ciudad y el número de apartamento?"},
			{"If it is safe to talk, please call 911.", "Si puede hablar sin peligro, llame al 911."},
			{"We are ending this conversation. Text or call 911 if you need more help.", "Vamos a terminar esta conversación. Envíe un mensaje o llame al 911 si necesita más ayuda."},
		},
	}
}

// FirstReply is what a waiting texter is sent, or "" for nothing.
func (s *Settings) FirstReply() string { return s.Texting.Get().FirstReply }

// EnglishFor gives the English of a stored message that was sent in Spanish, or "".
func (t Texting) EnglishFor(sent string) string {
	for _, phrase := range t.Phrases {
		if phrase.Spanish == sent && phrase.English != sent {
			return phrase.English
		}
	}
	return ""
}

// CleanTexting checks the words as an admin typed them. A message with no key is deleted by emptying both its languages.
func CleanTexting(typed Texting) (clean Texting, err error) {
	if clean.FirstReply, err = CleanLabel("The first reply", typed.FirstReply, MaxFirstReply); err != nil {
		return Texting{}, err
	}
	for index, phrase := range typed.Phrases {
		if index >= KeyedMessages && strings.TrimSpace(phrase.English+phrase.Spanish) == "" {
			continue
		}
		for _, text := range []*string{&phrase.English, &phrase.Spanish} {
			if *text, err = CleanLabel("The text", *text, MaxMessageLength); err != nil {
				return Texting{}, Invalid("Message %d: %v", index+1, err)
			}
			if *text == "" {
				return Texting{}, Invalid("Message %d needs both its English and its Spanish.", index+1)
			}
		}
		clean.Phrases = append(clean.Phrases, phrase)
	}
	if len(clean.Phrases) < KeyedMessages || len(clean.Phrases) > MaxMessages {
		return Texting{}, Invalid("There must be %d to %d messages.", KeyedMessages, MaxMessages)
	}
	return clean, nil
}
