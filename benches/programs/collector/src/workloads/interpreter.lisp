(let range (fn range n
  (if n (cons n (call range (- n 1))) 0))

(let map (fn map f (fn each list
  (if list (cons (call f (head list)) (call each (tail list))) 0)))

(let sum (fn sum list
  (if list (+ (head list) (call sum (tail list))) 0))

(let fib (fn fib n
  (if (< n 2) n (+ (call fib (- n 1)) (call fib (- n 2)))))

(fn main seed
  (+ (call fib 12)
     (call sum (call (call map (fn shift x (+ x seed))) (call range 200)))))))))
