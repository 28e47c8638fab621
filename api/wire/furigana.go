package wire

// Annotated answers POST /furigana.
type Annotated struct {
	// The text that was sent, with furigana in the notation of its markup.
	Text string `json:"text" validate:"required" example:"橋（はし）を渡（わた）った。"`
} //	@name	Annotated
