package lab

// Question is something to predict, with the answer that a computation gave.
type Question struct {
	Prompt  string
	Options []string
	Right   []int // the options that make up the answer, ascending
	Because string
}

// YesOrNo is a question with those two options.
func YesOrNo(prompt string, yes bool, because string) Question {
	return Either(prompt, "yes", "no", yes, because)
}

// Either is a question with two options.
func Either(prompt, first, second string, isFirst bool, because string) Question {
	q := Question{prompt, []string{first, second}, []int{1}, because}
	if isFirst {
		q.Right[0] = 0
	}
	return q
}
