package bench

import (
	"errors"
	"fmt"
	"net"
	"net/url"
	"os/exec"
	"slices"
	"strings"
)

const sentence = "明日の午後三時に、駅前の図書館で友達と会う予定です。"

func freeAddress() (string, error) {
	l, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return "", err
	}
	return l.Addr().String(), l.Close()
}

// measureService compares the requests a second of /phonemes and /healthz.
func measureService(program string) error {
	s, err := startServer(program)
	if err != nil {
		return err
	}
	defer s.stop()
	const rounds = 3
	var health, phonemes [rounds]float64
	for i := range rounds {
		var err1, err2 error
		health[i], err1 = requestRate(s.url + "/healthz")
		phonemes[i], err2 = requestRate(s.url + "/phonemes?text=" + url.QueryEscape(sentence))
		if err := errors.Join(err1, err2); err != nil {
			return err
		}
	}
	slices.Sort(health[:])
	slices.Sort(phonemes[:])
	h, p := health[rounds/2], phonemes[rounds/2]
	fmt.Printf("%-28s %.0f against %.0f a second  %6.2f x /healthz\n", "GET /phonemes", p, h, p/h)
	return nil
}

func requestRate(target string) (rate float64, err error) {
	out, err := exec.Command("wrk", "-t1", "-c32", "-d3s", target).Output()
	if err != nil {
		return 0, fmt.Errorf("wrk: %w", err)
	}
	_, figure, found := strings.Cut(string(out), "Requests/sec:")
	if !found || strings.Contains(string(out), "Non-2xx") {
		return 0, fmt.Errorf("wrk: %s", out)
	}
	_, err = fmt.Sscan(figure, &rate)
	return rate, err
}
