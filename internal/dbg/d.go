package dbg
import ("fmt";"os";"time")
var f, _ = os.OpenFile("/tmp/dbg.log", os.O_APPEND|os.O_CREATE|os.O_WRONLY, 0o644)
var ch = func() chan string { c := make(chan string, 9999); go func(){ for s := range c { f.WriteString(s) } }(); return c }()
func Slow(what string, since time.Time, ms float64) { if d := time.Since(since); d.Seconds()*1000 > ms { ch <- fmt.Sprintf("%s %s %.1f\n", since.Format("04:05.000"), what, d.Seconds()*1000) } }
func Note(at time.Time, what string, d time.Duration, ms float64) { if d.Seconds()*1000 > ms { ch <- fmt.Sprintf("%s %s %.1f\n", at.Format("04:05.000"), what, d.Seconds()*1000) } }
