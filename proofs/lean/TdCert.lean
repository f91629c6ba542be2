module
public import TdCert.Bijections
public import TdCert.Bounds
public import TdCert.Reverse
public import TdCert.Search
