// The classes that src/classes.rs names, and functions that use them as any Swift code would.

var livingLabels = 0

public final class Label {
    public let number: Int
    public init(_ number: Int) {
        self.number = number
        livingLabels += 1
    }
    deinit { livingLabels -= 1 }
}

var lastFlow: UInt32 = 0

open class Pump {
    public let rate: UInt32
    public init(rate: UInt32) { self.rate = rate }
    open func flow(_ seconds: UInt32) -> UInt32 { rate * seconds }
    open func mix(_ a: Int8, _ b: Float, _ c: Bool, _ d: Double) -> Double {
        c ? Double(a) * Double(b) + d : 0
    }
    open class func ports() -> Int { 1 }
    deinit { lastFlow = flow(1) }
}

/// It starts in what would be the tail padding of a C struct for `Pump`.
open class Turbine: Pump {
    public let blades: UInt16
    public let stages: (UInt8, UInt8)
    public init(blades: UInt16) {
        (self.blades, stages) = (blades, (5, 6))
        super.init(rate: 100)
    }
    open override func flow(_ seconds: UInt32) -> UInt32 { super.flow(seconds) + UInt32(blades) }
    open override class func ports() -> Int { 2 }
}

open class Shelf {
    open var label: Label?
    public init(label: Label) { self.label = label }
    open var isBare: Bool { label == nil }
    open func swap(_ new: consuming Label) -> Label? {
        let old = label
        label = new
        return old
    }
    open func matches(_ other: Label) -> Bool { label === other }
}

/// Swift asks for 25 bytes.
public final class Reading {
    public var value: Int64 = 1
    public var unit: UInt8 = 2
}

public typealias Raw = UnsafeMutableRawPointer

func borrow<T: AnyObject>(_ raw: Raw, as _: T.Type) -> T {
    Unmanaged<T>.fromOpaque(raw).takeUnretainedValue()
}

@_cdecl("living_labels") public func countLabels() -> Int { livingLabels }
@_cdecl("last_flow") public func readLastFlow() -> UInt32 { lastFlow }
@_cdecl("new_reading") public func newReading() -> Raw { Unmanaged.passRetained(Reading()).toOpaque() }

@_cdecl("flow") public func flow(_ pump: Raw) -> UInt32 { borrow(pump, as: Pump.self).flow(10) }
@_cdecl("mix") public func mix(_ pump: Raw) -> Double { borrow(pump, as: Pump.self).mix(-3, 0.5, true, 8) }
@_cdecl("ports") public func ports(_ pump: Raw) -> Int { type(of: borrow(pump, as: Pump.self)).ports() }
@_cdecl("release") public func release(_ pump: Raw) { Unmanaged<Pump>.fromOpaque(pump).release() }

@_cdecl("blades") public func blades(_ pump: Raw) -> Int {
    guard let turbine = borrow(pump, as: Pump.self) as? Turbine else { return -1 }
    return Int(turbine.blades) * 100 + Int(turbine.stages.0) * 10 + Int(turbine.stages.1)
}

@_cdecl("relabel") public func relabel(_ shelf: Raw, _ number: Int) {
    borrow(shelf, as: Shelf.self).label = Label(number)
}
